# What the notebook's parameter cell held when `make refresh` stored its outputs. Do not edit.
data: nl
column: ''
tz: ''
last_day: ''
years: 2
without_temperature: false
points: 50
factor: 0.1
level: 0.01
