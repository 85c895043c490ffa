# What the notebook's parameter cell held when `make refresh` stored its outputs. Do not edit.
data: nl
column: ''
tz: ''
last_day: ''
country: ''
k: 1
population: 100
generations: 5000
seeds: 5
