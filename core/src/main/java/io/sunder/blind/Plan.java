package io.sunder.blind;

import io.sunder.method.Settings;

/**
 * How a {@link Refinement} runs.
 *
 * @param window the denoiser's, in milliseconds
 * @param lead how far the filters reach before time zero, in seconds
 * @param tail how far they reach after it
 * @param whitening the power of its own spectrum by which the mixture is flattened, so that every band is learnt
 * @param threshold the denoiser's at the start, relative to a source's level; it falls to half
 * @param echoStep the length of the step that moves echoes from a source into its filters
 */
record Plan(
        int iterations, double window, double lead, double tail, double whitening, double threshold, float echoStep) {
    /** Filters longer than this share of the sound that they are learnt from fit its noise. */
    private static final double TAIL_SHARE = 0.08;

    private static final int ITS = 24;
    private static final int SITS = 16;
    private static final double SLEAD = 0.4;
    private static final double STAIL = 0.4;
    private static final float SECHO = 4;
    private static final double STHR = 0.35;
    private static final double SWH = 0.5;

    /** Plans for sources that sound together for {@code seconds}. */
    static Plan ofMixture(double seconds, boolean sustained, Settings settings) {
        int iterations = settings.get(Settings.ITERATIONS, byEffort(settings, ITS));
        double tail = Math.min(0.3, TAIL_SHARE * seconds);
        // A held note predicts itself as well as an echo would, and would end up in the filters.
        return sustained
                ? new Plan(iterations, settings.get(Settings.WINDOW, 128.0), tail / 3, tail, 0.5, 0.7, 0)
                : new Plan(iterations, settings.get(Settings.WINDOW, 64.0), tail / 3, tail, 0.9, 0.7, 1);
    }

    /** Plans for one source, alone for {@code seconds}. */
    static Plan ofSolo(double seconds, boolean sustained, Settings settings) {
        double tail = Math.min(STAIL, TAIL_SHARE * seconds);
        return new Plan(
                byEffort(settings, SITS), sustained ? 128 : 64, tail * SLEAD, tail, SWH, STHR, sustained ? 0 : SECHO);
    }

    private static int byEffort(Settings settings, int normal) {
        return switch (settings.get(Settings.EFFORT, Settings.Effort.NORMAL)) {
            case FAST -> normal / 3;
            case NORMAL -> normal;
            case BEST -> 5 * normal;
        };
    }
}
