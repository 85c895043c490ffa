data: spain-2011-2013
last_day: "2011-08-31"
country: ES
