package io.sunder.solver;

import io.sunder.exec.Workers;
import io.sunder.linalg.ConjugateGradients;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Mixing;

/**
 * Lowers a mixing model's fit plus half the sum of ridge c^2, with a ridge for each coefficient, by diagonally
 * preconditioned conjugate gradients. It stops after a given number of steps, each of which costs a gradient.
 */
public final class RidgeRegression extends ConjugateGradients<float[][]> {
    private final Mixing mixing;
    private final Curvature curvature;
    private final Planes planes;
    private final float[][] ridge;
    private final float[][] diagonal;
    private final float[][] gradient;
    private final float[][] scratch;

    /**
     * Serves the mixture that the model observes now. The caller may change the two arrays between calls.
     *
     * @param diagonal about that of T*T plus the ridge, and positive
     */
    public RidgeRegression(Mixing mixing, float[][] ridge, float[][] diagonal, Workers workers) {
        super(mixing.newCoefficients(), mixing.newCoefficients());
        this.mixing = mixing;
        this.ridge = ridge;
        this.diagonal = diagonal;
        curvature = new Curvature(mixing, workers);
        planes = new Planes(workers);
        gradient = mixing.newCoefficients();
        scratch = mixing.newCoefficients();
    }

    /** Moves {@code coefficients} in place. */
    public void improve(float[][] coefficients, int steps) {
        mixing.gradient(coefficients, gradient);
        addRidge(gradient, coefficients);
        minimise(coefficients, gradient, steps, 0, 0);
    }

    @Override
    protected void multiply(float[][] out, float[][] in) {
        curvature.apply(in, out, scratch);
        addRidge(out, in);
    }

    @Override
    protected void precondition(float[][] out, float[][] in) {
        for (int plane = 0; plane < out.length; plane++) {
            Rows.reciprocal(out[plane], diagonal[plane], 0);
            Rows.product(out[plane], out[plane], in[plane]);
        }
    }

    @Override
    protected double dot(float[][] a, float[][] b) {
        return planes.dot(a, b);
    }

    @Override
    protected void blend(float[][] y, double own, double share, float[][] a) {
        planes.combine(y, own, y, share, a);
    }

    private void addRidge(float[][] sums, float[][] coefficients) {
        for (int plane = 0; plane < sums.length; plane++) {
            Rows.addProduct(sums[plane], ridge[plane], coefficients[plane]);
        }
    }
}
