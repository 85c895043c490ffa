# The paper's own prices and test weeks of 2012 and 2013, with the Spanish grid operator's demand and generation.
# There is no weather, so this run has 18 of the 23 models, and measured wind power takes the place of its forecast.
data: spain-2012-2013
without_temperature: true
