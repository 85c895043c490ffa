# What the notebook's parameter cell held when `make refresh` stored its outputs. Do not edit.
data: nl
column: ''
tz: ''
last_day: ''
test_days: 28
refit_days: 28
only_days: []
models: []
hourly: true
