# The requirements of pyproject.toml, for conda. A test keeps the two in step.
name: fuzzy-lifetimes
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - filelock>=3.13
  - ipywidgets>=8.1
  - joblib>=1.4
  - jupyter>=1.1
  - matplotlib>=3.9
  - nbval>=0.11
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - papermill>=2.6
  - psutil>=5.9
  - scipy>=1.15
  - sympy>=1.13
  - tqdm>=4.66
  - pip
  - pip:
      - -e .
