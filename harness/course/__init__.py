"""Running a course: class runs, LMS downloads, gradebooks, the kit, and testing the grader."""
