"""The Python API: a function for each command, with its options as keywords.

Options take a number, a text as on the command line, or an array with one value for each site.
Accelerations are in g, lengths in m, angles in degrees and forces in kN.
"""

from collections.abc import Sequence
from os import PathLike
from typing import TypeAlias, TypedDict, Unpack

from numpy.typing import ArrayLike

from .engine import Result
from .works import calculate

Values: TypeAlias = ArrayLike | None
File: TypeAlias = str | PathLike[str] | None
Stretch: TypeAlias = str | Sequence[float] | None  # "20:45", or (20, 45)


class SiteOptions(TypedDict, total=False):
    """The options of every calculation. Give one source of hazard, and `soil` or `profile`."""

    ag: Values
    f0: Values
    tc: Values
    lat: Values
    lon: Values
    coord: Values
    x: Values
    y: Values
    comune: Values
    island: Values
    crs: str | int | None
    interpolation: str | None
    grid: File
    soil: Values
    profile: File
    sheet: str | None
    reference_depth: float | None
    topo: Values
    inclination: Values
    relief_height: Values
    ridge: bool
    relative_height: Values
    amax: Values
    life: Values
    use_class: Values
    cu: Values
    code: str | int | None
    limit_state: str | Sequence[str] | None
    return_period: Values


def _run(command: str, arguments: dict[str, object], options: SiteOptions) -> Result:
    own = {key: value for key, value in arguments.items() if key != "options"}
    return calculate(command, {**options, **own})


def _as_text(stretch: Stretch) -> str | None:
    return stretch if stretch is None or isinstance(stretch, str) else ":".join(map(str, stretch))


def site(**options: Unpack[SiteOptions]) -> Result:
    """Hazard, amplification, a_max, d_g and v_g. NTC §3.2."""
    return calculate("site", options)


def slope(*, beta: Values = None, **options: Unpack[SiteOptions]) -> Result:
    """k_h and k_v of a natural slope. NTC §7.11.3.5.2."""
    return _run("slope", locals(), options)


def cut(*, beta: Values = None, **options: Unpack[SiteOptions]) -> Result:
    """k_h and k_v of a cut or an embankment. NTC §7.11.4."""
    return _run("cut", locals(), options)


def wall(
    *, beta: Values = None, restrained: bool = False, **options: Unpack[SiteOptions]
) -> Result:
    """k_h and k_v of a retaining wall, and those for overturning. NTC §7.11.6.2.1."""
    return _run("wall", locals(), options)


def diaphragm(
    *,
    height: Values = None,
    displacement: Values = None,
    alpha: Values = None,
    beta: Values = None,
    critical_acceleration: Values = None,
    curves: File = None,
    e_as: Values = None,
    anchor_length: Values = None,
    **options: Unpack[SiteOptions],
) -> Result:
    """k_h of a diaphragm wall, and the free length of its anchors. NTC §7.11.6.3.1."""
    return _run("diaphragm", locals(), options)


def tie_beam(
    *, nsd: ArrayLike, nsd2: Values = None, e_as: Values = None, **options: Unpack[SiteOptions]
) -> Result:
    """The axial force in a tie beam, from one load or the mean of two. NTC §7.2.5."""
    return _run("tie-beam", locals(), options)


def thrust(
    *,
    phi: ArrayLike,
    delta: Values = None,
    backfill: Values = None,
    psi: Values = None,
    gamma: Values = None,
    height: Values = None,
    restrained: bool = False,
    beta: Values = None,
    kh: Values = None,
    kv: Values = None,
    surcharge: Values = None,
    **options: Unpack[SiteOptions],
) -> Result:
    """Mononobe-Okabe thrust for both signs of k_v, from a site or from `kh` and `kv`."""
    return _run("thrust", locals(), options)


def stability(
    *,
    slope: ArrayLike,
    depth: Values = None,
    phi: Values = None,
    cohesion: Values = None,
    su: Values = None,
    gamma: Values = None,
    water: Values = None,
    cut: bool = False,
    beta: Values = None,
    kh: Values = None,
    kv: Values = None,
    **options: Unpack[SiteOptions],
) -> Result:
    """Factors of safety of an infinite slope, from a site or from `kh` and `kv`."""
    return _run("stability", locals(), options)


def footing(
    *,
    width: ArrayLike,
    embedment: ArrayLike,
    gamma: ArrayLike,
    length: Values = None,
    square: bool = False,
    phi: Values = None,
    cohesion: Values = None,
    su: Values = None,
    gamma_sat: Values = None,
    water_depth: Values = None,
    front_slope: Values = None,
    period: Values = None,
    q: Values = None,
    q_sld: Values = None,
    khi: Values = None,
    load: Values = None,
    shear: Values = None,
    moment: Values = None,
    seismic_load: Values = None,
    seismic_shear: Values = None,
    seismic_moment: Values = None,
    base_friction: Values = None,
    soil_inertia: bool = False,
    beta: Values = None,
    **options: Unpack[SiteOptions],
) -> Result:
    """A strip's or a pad's design resistance; with loads, its checks. NTC §6.4.2.1, §7.11.5.3.1."""
    return _run("footing", locals(), options)


def wall_check(
    *,
    stem_height: ArrayLike,
    stem_top: ArrayLike,
    phi: ArrayLike,
    gamma: ArrayLike,
    stem_base: Values = None,
    toe_length: Values = None,
    heel_length: Values = None,
    slab: Values = None,
    psi: Values = None,
    gamma_wall: Values = None,
    embedment: Values = None,
    gamma_sat: Values = None,
    backfill: Values = None,
    delta: Values = None,
    thrust_angle: Values = None,
    surcharge: Values = None,
    psi2: Values = None,
    water_depth: Values = None,
    permeability: Values = None,
    base_phi: Values = None,
    base_cohesion: Values = None,
    base_su: Values = None,
    base_gamma: Values = None,
    base_friction: Values = None,
    front_slope: Values = None,
    beta: Values = None,
    restrained: bool = False,
    kh: Values = None,
    kv: Values = None,
    **options: Unpack[SiteOptions],
) -> Result:
    """Sliding, overturning and bearing of a retaining wall. NTC §6.5.3.1.1, §7.11.6.2."""
    return _run("wall-check", locals(), options)


def diaphragm_check(
    *,
    excavation: float,
    embedment: float | None = None,
    height: float | None = None,
    anchor_depth: float | None = None,
    over_excavation: float | None = None,
    strata: File = None,
    phi: float | None = None,
    cohesion: float | None = None,
    gamma: float | None = None,
    gamma_sat: float | None = None,
    delta: float | None = None,
    surcharge: float | None = None,
    psi2: float | None = None,
    water_depth: float | None = None,
    permeability: float | None = None,
    alpha: float | None = None,
    beta: float | None = None,
    critical_acceleration: float | None = None,
    displacement: float | None = None,
    curves: File = None,
    e_as: str | None = None,
    kh: float | None = None,
    **options: Unpack[SiteOptions],
) -> Result:
    """The embedment and forces of one diaphragm wall. NTC §6.5.3.1.2, §7.11.6.3."""
    return _run("diaphragm-check", locals(), options)


def section(
    section: str | PathLike[str],
    *,
    method: str | None = None,
    search: str | None = None,
    min_depth: float | None = None,
    toe: Stretch = None,
    head: Stretch = None,
    cut: bool = False,
    beta: float | None = None,
    kh: float | None = None,
    kv: float | None = None,
    back_analysis: str | int | None = None,
    **options: Unpack[SiteOptions],
) -> Result:
    """Factors of safety and k_c of the section in a file, from a site or from `kh` and `kv`."""
    toe, head = _as_text(toe), _as_text(head)
    return _run("section", locals(), options)


def newmark(
    record: File | Sequence[str | PathLike[str]] = None,
    *,
    kc: float | None = None,
    section: File = None,
    method: str | None = None,
    search: str | None = None,
    min_depth: float | None = None,
    toe: Stretch = None,
    head: Stretch = None,
    scale: bool = False,
    units: str | None = None,
    dt: float | Sequence[float] | None = None,
    magnitude: float | None = None,
    **options: Unpack[SiteOptions],
) -> Result:
    """A rigid block's displacement on accelerograms; with none, by empirical relations."""
    record, toe, head = record or None, _as_text(toe), _as_text(head)
    return _run("newmark", locals(), options)


def spectrum(
    *,
    component: str | None = None,
    damping: float | None = None,
    q: float | None = None,
    q0: float | None = None,
    irregular: bool = False,
    design: bool = False,
    bridge: bool = False,
    q_sld: float | None = None,
    period: Values = None,
    step: float | None = None,
    structure: str | None = None,
    ductility: str | None = None,
    bays: int | None = None,
    storeys: int | None = None,
    irregular_plan: bool = False,
    overstrength: float | None = None,
    wall_aspect: float | None = None,
    **options: Unpack[SiteOptions],
) -> Result:
    """The ordinates of one site's spectra, in g or m. NTC §3.2.3.2 to §3.2.3.5."""
    return _run("spectrum", locals(), options)


def building(
    *,
    structure: str | None = None,
    ductility: str | None = None,
    bays: int | None = None,
    irregular: bool = False,
    irregular_plan: bool = False,
    overstrength: float | None = None,
    wall_aspect: float | None = None,
    q0: float | None = None,
    q_sld: float | None = None,
    storey: Sequence[str | Sequence[float]] | None = None,
    period: float | None = None,
    top_displacement: float | None = None,
    **options: Unpack[SiteOptions],
) -> Result:
    """q, T1 and the lateral forces on (height, weight) storeys. NTC §7.3.1, §7.3.3.2."""
    return _run("building", locals(), options)


def history(
    *,
    lat: Values = None,
    lon: Values = None,
    coord: str | None = None,
    x: Values = None,
    y: Values = None,
    crs: str | int | None = None,
    comune: str | None = None,
    radius: float | None = None,
    min_magnitude: float | None = None,
    felt: bool = False,
) -> Result:
    """The earthquakes within `radius` km of a place, or those felt there."""
    return calculate("history", locals())


def soil(
    layers: Sequence[str | Sequence[float]] | None = None,
    *,
    profile: File = None,
    sheet: str | None = None,
    depth: float | None = None,
    code: str | int | None = None,
    columns: str | Sequence[str] | None = None,
) -> Result:
    """The subsoil category of (thickness, V_s) pairs or of a file. NTC §3.2.2."""
    return calculate(
        "soil",
        {
            "layer": layers,
            "profile": profile,
            "sheet": sheet,
            "reference_depth": depth,
            "code": code,
            "columns": columns if isinstance(columns, str | None) else ",".join(columns),
        },
    )
