"""Files to a frozen, typed `Calc`. The only part that reads sources from the disk."""
