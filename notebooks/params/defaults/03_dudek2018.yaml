# What the notebook's parameter cell held when `make refresh` stored its outputs. Do not edit.
data: nl
column: ''
tz: ''
last_day: ''
test_days: 365
every: 15
tune_daily: false
tuning_data: ''
tuning_last_day: ''
