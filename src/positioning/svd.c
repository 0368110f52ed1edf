#include "positioning/svd.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

PcSvd pc_svd(double *matrix, int rows, int columns) {
  PcSvd svd = {rows, columns, matrix};
  double work[PC_SVD_MAX_COLUMNS];
  gsl_matrix_view a = gsl_matrix_view_array(matrix, rows, columns);
  gsl_matrix_view v =
      gsl_matrix_view_array_with_tda(&svd.right[0][0], columns, columns, PC_SVD_MAX_COLUMNS);
  gsl_vector_view s = gsl_vector_view_array(svd.values, columns);
  gsl_vector_view w = gsl_vector_view_array(work, columns);
  if (gsl_linalg_SV_decomp(&a.matrix, &v.matrix, &s.vector, &w.vector) != GSL_SUCCESS)
    gsl_vector_set_all(&s.vector, NAN);
  return svd;
}

void pc_svd_solve(const PcSvd *svd, const double *b, int rank, double damping, double *x) {
  for (int j = 0; j < svd->columns; j++)
    x[j] = 0;
  for (int k = 0; k < rank && svd->values[k] > 0; k++) {
    double along = 0;
    for (int i = 0; i < svd->rows; i++)
      along += svd->left[i * svd->columns + k] * b[i];
    along *= svd->values[k] / (svd->values[k] * svd->values[k] + damping * damping);
    for (int j = 0; j < svd->columns; j++)
      x[j] += along * svd->right[j][k];
  }
}
