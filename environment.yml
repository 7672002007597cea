# The requirements of pyproject.toml, for conda. A test keeps the two in step.
name: fuzzy-lifetimes
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - cloudpickle>=3.0
  - cssselect2>=0.8
  - cycler>=0.12
  - filelock>=3.13
  - ipykernel>=6.29
  - ipython>=8.20
  - ipywidgets>=8.1
  - joblib>=1.5
  - jupyter>=1.1
  - jupyter_client>=8.6
  - latex2mathml>=3.77
  - matplotlib>=3.9
  - mpmath>=1.3
  - nbconvert>=7.16
  - nbformat>=5.10
  - nbval>=0.11
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2.2
  - papermill>=2.6
  - psutil>=5.9.4
  - scipy>=1.15
  - sympy>=1.13
  - tinycss2>=1.4
  - tinyhtml5>=2.0
  - tqdm>=4.66
  - pip
  - pip:
      - -e .
