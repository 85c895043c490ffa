# What the notebook's parameter cell held when `make refresh` stored its outputs. Do not edit.
data: nl
column: ''
tz: ''
last_day: ''
country: ''
levels:
- 0
- 1
- 2
- 3
- 4
penalties:
- 1.0
- 0.1
- 0.01
- 0.001
- 0.0001
logarithm: false
