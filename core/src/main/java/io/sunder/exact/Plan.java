package io.sunder.exact;

import static io.sunder.method.auto.PriorChoice.GARROTE_ALONE;

import io.sunder.method.Settings;
import io.sunder.method.auto.PriorChoice;

/**
 * How a {@link Refinement} runs.
 *
 * @param window the denoiser's, in milliseconds
 * @param tail how far the filters reach after time zero, in seconds
 * @param whitening the power of its own spectrum by which the mixture is flattened, so that every band is learnt
 * @param threshold the denoiser's at the start, relative to a source's level; it falls to half
 * @param echoStep the length of the step that moves echoes from a source into its filters; 0 for held notes, which
 *     predict themselves as well as an echo would
 * @param prior whose network goes on from the garrote, for half as many iterations
 */
record Plan(
        int iterations,
        double window,
        double tail,
        double whitening,
        double threshold,
        float echoStep,
        PriorChoice prior) {
    private static final double SPEECH_WINDOW = 64;
    private static final double SUSTAINED_WINDOW = 128;
    /** Filters longer than this share of the sound that they are learnt from fit its noise. */
    private static final double TAIL_SHARE = 0.08;

    /** Plans for sources that sound together for {@code seconds}. */
    static Plan ofMixture(double seconds, boolean sustained, Settings settings) {
        int iterations = settings.get(Settings.ITERATIONS, byEffort(settings, 24));
        double window = settings.get(Settings.WINDOW, sustained ? SUSTAINED_WINDOW : SPEECH_WINDOW);
        double tail = Math.min(0.3, TAIL_SHARE * seconds);
        PriorChoice prior = window == SPEECH_WINDOW ? PriorChoice.of(settings) : GARROTE_ALONE;
        return new Plan(iterations, window, tail, sustained ? 0.5 : 0.9, 0.7, sustained ? 0 : 1, prior);
    }

    /** Plans for one source, alone for {@code seconds}. With no other to oscillate against, its steps can be long. */
    static Plan ofSolo(double seconds, boolean sustained, Settings settings) {
        double window = sustained ? SUSTAINED_WINDOW : SPEECH_WINDOW, tail = Math.min(0.4, TAIL_SHARE * seconds);
        // Echoes leave a voice slowly, and held notes keep theirs.
        return sustained
                ? new Plan(byEffort(settings, 16), window, tail, 0.5, 0.35, 0, GARROTE_ALONE)
                : new Plan(byEffort(settings, 60), window, tail, 0.7, 0.55, 4, GARROTE_ALONE);
    }

    private static int byEffort(Settings settings, int normal) {
        return switch (settings.get(Settings.EFFORT, Settings.Effort.NORMAL)) {
            case FAST -> normal / 3;
            case NORMAL -> normal;
            case BEST -> 5 * normal;
        };
    }

    /** Returns this plan for filters that are gains alone. */
    Plan withOneTap(int sampleRate) {
        return new Plan(iterations, window, 1.5 / sampleRate, whitening, threshold, 0, GARROTE_ALONE);
    }

    Plan withoutNetwork() {
        return new Plan(iterations, window, tail, whitening, threshold, echoStep, GARROTE_ALONE);
    }

    /** Returns how far the filters reach before time zero: learnt ones are never quite causal. */
    double lead() {
        return tail / 3;
    }
}
