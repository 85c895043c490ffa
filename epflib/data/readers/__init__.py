"""Price files as operators publish them and people save them. `epflib.data.loading` is the way in."""
