package io.sunder.prior;

/** What is believed of the sources' coefficients, which are planes of real and imaginary parts in turn. */
public interface Prior {
    /** Shrinks the coefficients in place: for a convex prior, the proximity operator of {@code weight} P. */
    void shrink(float[][] coefficients, double weight);

    /** Returns the penalty P. */
    double penalty(float[][] coefficients);
}
