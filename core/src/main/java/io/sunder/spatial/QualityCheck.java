package io.sunder.spatial;

import io.sunder.audio.Listener;
import io.sunder.exec.Job;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;

/** The signs that a blind separation is poor. */
final class QualityCheck {
    /** A further place this clear is hardly ever chance. */
    private static final double CLEAR = 2;
    /** Tracks that share more than this are seldom above 10 dB SDR, and those that share less seldom below 8 dB. */
    private static final double SHARED = 0.1;

    private QualityCheck() {}

    /** Warns if {@code layout} has too many or too few places; {@code larger} has one more. */
    static void aboutCount(SourceLocator.Layout layout, SourceLocator.Layout larger, Listener listener) {
        int count = layout.places().size();
        if (layout.clear() < count) {
            listener.warn("Only " + layout.clear() + " of the " + count + " sources can be located clearly, so the"
                    + " separation is probably poor; check their number, and that they stay in place and apart.");
        } else if (larger.weakest() >= CLEAR) {
            listener.warn("Sound comes from more than " + count + (count == 1 ? " place" : " places")
                    + ", so tracks may hold several sources; check" + " their number, and that they stay in place.");
        }
    }

    /** Warns if tracks, [source][sample] at one microphone, are coherent with each other, as true sources are not. */
    static void aboutTracks(float[][] tracks, int sampleRate, Job job) {
        Spectra spectra = Spectra.brief(tracks, sampleRate, job.workers());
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
        if (shared > SHARED * own) {
            job.listener()
                    .warn("The tracks still share " + Math.round(100 * shared / (shared + own))
                            + "% of their sound, so the separation is probably poor; more microphones, solo passages or"
                            + " measured filters would do better.");
        }
    }
}
