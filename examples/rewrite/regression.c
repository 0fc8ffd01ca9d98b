/* Loops for any size, on rows of pointers. Try `trigen rewrite --list regression.c`. */

/* The whole of XᵀWX, where W is diagonal. */
void normal_matrix(int samples, int features, double **x, const double *weight, double **normal)
{
    for (int i = 0; i < features; i++) {
        for (int j = 0; j <= i; j++) {
            double sum = 0;
            for (int k = 0; k < samples; k++)
                sum += weight[k] * x[k][i] * x[k][j];
            normal[i][j] = normal[j][i] = sum;
        }
    }
}

/* Replaces B with L⁻¹·B. Gives 0, or the row of the first zero on the diagonal, from 1. */
int forward(int order, int columns, double **l, double **b)
{
    for (int i = 0; i < order; i++) {
        if (l[i][i] == 0)
            return i + 1;
        for (int j = 0; j < columns; j++) {
            for (int k = 0; k < i; k++)
                b[i][j] -= l[i][k] * b[k][j];
            b[i][j] /= l[i][i];
        }
    }
    return 0;
}
