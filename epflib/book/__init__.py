"""What the notebooks stand on: their helper, their runner, the verdicts and the site. Not a public interface."""
