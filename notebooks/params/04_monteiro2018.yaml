data: spain-2011-2013
