"""What a plan costs people: its weekly labour, and the changes that lead to it."""
