package io.sunder.mixing;

/**
 * How the sources' time-frequency coefficients c become one observed mixture x: a linear operator T, and with it the
 * fit 1/2 |x - T c|^2. Coefficients are planes of floats, real and imaginary parts in turn: planes 2k and 2k + 1 belong
 * to source k. A model with several layers lists all sources of one layer before the next.
 */
public interface Mixing {
    /** Returns coefficients that are all zero. */
    float[][] newCoefficients();

    /** Sets {@code gradient} to -T*(x - T c), and returns the fit at c. */
    double gradient(float[][] coefficients, float[][] gradient);

    /** Returns an upper bound on the largest eigenvalue of T*T. */
    double lipschitz();

    /** A model whose step onto the mixture has a closed form. */
    interface Projecting extends Mixing {
        /** Replaces c by the minimiser over c' of the fit at c' plus {@code slack}/2 |c' - c|^2. */
        void project(float[][] coefficients, double slack);

        /** Lets a model that does not observe all of x guess the rest from a solver's best coefficients so far. */
        default void guessUnobserved(float[][] coefficients) {}
    }
}
