package io.sunder.wideband;

import io.sunder.dsp.GaborFrame;
import io.sunder.linalg.Rows;
import io.sunder.prior.Garrote;

/**
 * The {@link Garrote} as one half of Douglas-Rachford splitting. Its input is v = (2 - relaxation) z - q + relaxation s,
 * and from its output z it proposes q = z + reflection (z - v). One call costs a Gabor analysis and synthesis.
 */
public final class GarroteDenoiser implements Denoiser {
    private final Garrote[] garrotes;
    private final float reflection;
    private final float relaxation;
    private final boolean weighsActivity;

    /**
     * Sets the splitting's strides.
     *
     * @param reflection 1 is Douglas-Rachford, and 0 alternating projections
     * @param relaxation 1 is Douglas-Rachford, and 2 Peaceman-Rachford
     * @param weighsActivity whether a source's threshold rises where it is silent in the neighbouring bands
     */
    public GarroteDenoiser(int sources, double reflection, double relaxation, boolean weighsActivity) {
        garrotes = new Garrote[sources];
        this.reflection = (float) reflection;
        this.relaxation = (float) relaxation;
        this.weighsActivity = weighsActivity;
    }

    /** Gives a source its garrote, and with that its {@link GaborFrame}. Each needs one before the first iteration. */
    public void set(int source, Garrote garrote) {
        garrotes[source] = garrote;
    }

    /** Returns a copy of a source's next input. */
    public float[] nextInput(Iterate iterate, int source) {
        float[] input = iterate.proposed()[source].clone();
        turnIntoInput(input, iterate, source);
        return input;
    }

    @Override
    public void denoise(Iterate iterate, int source, Schedule schedule, int iteration, int worker) {
        float[] input = iterate.proposed()[source], estimate = iterate.estimates()[source];
        // Activity settles whose sound is whose; kept up to the end, it would cut away each source's quiet parts.
        double progress = schedule.progress(iteration), trust = weighsActivity ? 1 - progress * progress / 2 : 0;
        turnIntoInput(input, iterate, source);
        garrotes[source].denoise(input, schedule.threshold(iteration), trust, estimate);
        Rows.combine(
                input,
                -reflection,
                input,
                1 + reflection,
                estimate,
                0,
                iterate.lanes().length());
    }

    private void turnIntoInput(float[] proposed, Iterate iterate, int source) {
        int length = iterate.lanes().length();
        Rows.combine(proposed, -1, proposed, 2 - relaxation, iterate.estimates()[source], 0, length);
        Rows.combine(proposed, 1, proposed, relaxation, iterate.fitted()[source], 0, length);
    }
}
