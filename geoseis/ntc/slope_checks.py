"""What NTC 2018 asks of cuts and embankments. §6.8.2 (A2 and M2) and §7.11.4."""

DRAINED_FACTOR, UNDRAINED_FACTOR = 1.25, 1.4
LOAD_FACTORS = (("G1", 1.0, 1.0), ("G2", 0.8, 1.3), ("Q", 0.0, 1.3))  # favourable, unfavourable
STATIC_MARGIN, SEISMIC_MARGIN = 1.1, 1.2
POST_SEISMIC_AMAX = 0.15  # g, in saturated soil: Circolare C7.11.3.5
