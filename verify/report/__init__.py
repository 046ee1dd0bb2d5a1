"""Results for people and for programs: the terminal, JUnit, HTML, Markdown and LaTeX."""
