title: Example calculations
document:
  organization: calcpkg examples
