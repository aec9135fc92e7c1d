package io.sunder.wideband;

import io.sunder.dsp.GaborFrame;
import io.sunder.prior.learnt.Evidence;

/**
 * The mixture's half of the wideband iteration. In each bin of one long FFT, convolution is a matrix A, and the proposed
 * sources q move to the s that minimises |x - A s|^2 + slack |s - q|^2.
 */
public interface DataStep {
    /** Overwrites the fitted sources. */
    void project(Iterate iterate, Schedule schedule, int iteration);

    /** Says what the last step knew of a source. Safe for many threads. */
    void describe(int source, GaborFrame frame, Evidence into);
}
