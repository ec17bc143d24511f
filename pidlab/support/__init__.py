"""What every layer may use: errors, number checks, rounding, searches and file formats."""
