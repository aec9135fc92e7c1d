package io.sunder.spatial;

import io.sunder.audio.Listener;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;

/** The signs that a blind separation is poor. */
final class QualityCheck {
    /** A further place this clear is hardly ever chance. */
    private static final double CLEAR = 2;
    /** On the lab's random scenes, tracks that share more than this are seldom above 10 dB SDR. */
    private static final double SHARED = 0.115;
    /** The same, where some source could not be located. */
    private static final double SHARED_IF_UNCLEAR = 0.08;

    private QualityCheck() {}

    /** Warns if {@code layout} has too many or too few places; {@code larger} has one more. */
    static void aboutCount(SourceLocator.Layout layout, SourceLocator.Layout larger, Listener listener) {
        int count = layout.places().size();
        if (layout.clear() < count) {
            listener.warn("Only " + layout.clear() + " of the " + count + " sources can be located clearly;"
                    + " check their number, and that they stay in place and apart.");
        } else if (larger.weakest() >= CLEAR) {
            listener.warn("Sound comes from more than " + count + (count == 1 ? " place" : " places")
                    + ", so tracks may hold several sources; check" + " their number, and that they stay in place.");
        }
    }

    /** Warns if tracks, [source][sample] at one microphone, are coherent with each other, as true sources are not. */
    static void aboutTracks(float[][] tracks, boolean located, int sampleRate, Job job) {
        double shared = shared(tracks, sampleRate, job.workers());
        if (shared > (located ? SHARED : SHARED_IF_UNCLEAR)) {
            job.listener()
                    .warn("The tracks still share " + Math.round(100 * shared / (shared + 1))
                            + "% of their sound, so the separation is probably poor; more microphones, solo passages or"
                            + " measured filters would do better.");
        }
    }

    /** Returns the size of the tracks' cross-spectra, relative to their energy. */
    private static double shared(float[][] tracks, int sampleRate, Workers workers) {
        Spectra spectra = Spectra.brief(tracks, sampleRate, workers);
        HermitianRows products = new HermitianRows(tracks.length, spectra.bins());
        for (Complexes[] frame : spectra.frames()) {
            products.addOuter(frame);
        }
        double own = 0, shared = 0;
        for (int a = 0; a < tracks.length; a++) {
            own += Rows.sum(products.re(a, a));
            for (int b = 0; b < a; b++) {
                float[] re = products.re(a, b), im = products.im(a, b);
                for (int bin = 0; bin < re.length; bin++) {
                    shared += 2 * Math.sqrt((double) re[bin] * re[bin] + (double) im[bin] * im[bin]);
                }
            }
        }
        return shared / (own + Float.MIN_NORMAL);
    }
}
