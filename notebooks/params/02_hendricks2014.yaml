data: germany-2011-2012
country: DE
