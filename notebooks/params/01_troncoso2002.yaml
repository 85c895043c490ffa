# Spain's working days from January to August 2011: the paper's market and months, ten years later.
data: spain-2011-2013
last_day: "2011-08-31"
country: ES
