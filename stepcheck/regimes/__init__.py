"""Where an approximation's error stays under a tolerance. See docs/regime.md."""
