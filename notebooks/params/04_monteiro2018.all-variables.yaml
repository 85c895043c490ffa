data: spain-2015-2018
years: 4
