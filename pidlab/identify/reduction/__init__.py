"""From a plant to a model of one or two lags."""
