# What the notebook's parameter cell held when `make refresh` stored its outputs. Do not edit.
data: nl
column: ''
tz: ''
last_day: ''
train_days: 13
test_days: 365
every: 15
