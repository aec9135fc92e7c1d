package io.sunder.linalg;

/**
 * Preconditioned conjugate gradients (Hestenes and Stiefel, 1952): lowers x'Ax / 2 - b'x for a positive definite A. A step
 * costs one product with A and one with the preconditioner, and allocates nothing.
 *
 * @param <V> the type of a vector
 */
public abstract class ConjugateGradients<V> {
    private final V direction;
    private final V product;

    /** Takes two finite vectors to work in. */
    protected ConjugateGradients(V direction, V product) {
        this.direction = direction;
        this.product = product;
    }

    /** Sets {@code out} to A times {@code in}. */
    protected abstract void multiply(V out, V in);

    /** Sets {@code out} to about the inverse of A times {@code in}. */
    protected abstract void precondition(V out, V in);

    protected abstract double dot(V a, V b);

    /** Sets y to {@code own} times itself plus {@code share} times a. */
    protected abstract void blend(V y, double own, double share, V a);

    /**
     * Moves x, and its {@code gradient} Ax - b with it, in place.
     *
     * @param tolerance it stops once the gradient's preconditioned square has fallen by this factor
     * @param leastGain or after a step that has lowered the cost by less than this
     */
    public final void minimise(V x, V gradient, int mostSteps, double tolerance, double leastGain) {
        double last = Double.POSITIVE_INFINITY, goal = 0;
        for (int step = 0; step < mostSteps; step++) {
            precondition(product, gradient);
            double slope = dot(gradient, product);
            if (!(slope > goal)) {
                return;
            }
            goal = step == 0 ? tolerance * slope : goal;
            blend(direction, slope / last, -1, product);
            multiply(product, direction);
            double distance = slope / (dot(direction, product) + Double.MIN_NORMAL);
            blend(x, 1, distance, direction);
            blend(gradient, 1, distance, product);
            if (distance * slope / 2 < leastGain) {
                return;
            }
            last = slope;
        }
    }
}
