# The paper's own prices and years: German peak prices, fitted on 2011, validated on the first half of 2012 and tested
# on the second. The fuel prices are not the paper's, and the forecasts of wind and sun for 2011 are our estimates.
data: germany-2011-2012-forecasts
country: DE
