"""The study of what-ifs: predictions against twins on the true network."""
