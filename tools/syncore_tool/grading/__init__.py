"""The graded checks: finding them, running them, and showing the scores."""
