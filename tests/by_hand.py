"""A work on a hazard given by hand. On soil A and flat ground a_max is ag."""


def compute(work, ag=0.2, soil="A", **options):
    return work(ag=ag, f0=2.5, soil=soil, **options)


def codes(result):
    return {note.code for note in result.notes}
