data: poland-balancing
last_day: "2019-12-31"
every: 1
