package io.sunder.prior;

/** The prior 2 mu P(tonal) + 2 (1 - mu) Q(transient), on coefficients that list the tonal layer first. */
public final class TwoLayers implements Prior {
    private final Prior tonal;
    private final Prior transients;
    private final double mu;
    private final float[][] view;

    public TwoLayers(Prior tonal, Prior transients, double mu, int sources) {
        this.tonal = tonal;
        this.transients = transients;
        this.mu = mu;
        view = new float[2 * sources][];
    }

    @Override
    public void shrink(float[][] coefficients, double weight) {
        tonal.shrink(layer(coefficients, 0), 2 * mu * weight);
        transients.shrink(layer(coefficients, 1), 2 * (1 - mu) * weight);
    }

    @Override
    public double penalty(float[][] coefficients) {
        return 2 * mu * tonal.penalty(layer(coefficients, 0))
                + 2 * (1 - mu) * transients.penalty(layer(coefficients, 1));
    }

    private float[][] layer(float[][] coefficients, int layer) {
        System.arraycopy(coefficients, layer * view.length, view, 0, view.length);
        return view;
    }
}
