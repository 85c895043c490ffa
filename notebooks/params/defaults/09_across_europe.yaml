# What the notebook's parameter cell held when `make refresh` stored its outputs. Do not edit.
data: nl
column: ''
tz: ''
years: []
every: 60
daily: []
all_weeks: false
lear_windows: []
