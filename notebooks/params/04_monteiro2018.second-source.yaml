# The paper's own prices and test weeks again, as a check: demand comes from a second source, and the rolling split
# has 2011 to train on. This run has only the first eight models, so its fullest one is PPFM7 and not PPFM23.
# No edition.
data: spain-2011-2013
