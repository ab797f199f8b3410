# conda-forge reads this file, and would otherwise build against glibc 2.17.
c_stdlib_version: ["2.28"]
