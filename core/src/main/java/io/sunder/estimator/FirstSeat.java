package io.sunder.estimator;

import io.sunder.audio.Recording;
import io.sunder.diarise.Diarisation.Talker;
import io.sunder.diarise.Survey;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.linalg.HermitianRows;
import io.sunder.linalg.Rows;
import io.sunder.spatial.BandStft;
import io.sunder.spatial.Excerpts;
import io.sunder.spatial.NoiseFloor;
import java.util.Arrays;
import java.util.List;

/**
 * How a talker reaches the microphones when it first speaks.
 *
 * @param energies at each channel
 * @param shape the directions of its points at the first channel and the last, whose side that tells
 */
@SuppressWarnings("ArrayRecordComponent")
public record FirstSeat(Talker talker, double[] energies, HermitianRows shape) {
    private static final double MOSTLY = 0.35;

    public static FirstSeat of(Survey survey, Talker talker, Workers workers) {
        Recording recording = survey.recording();
        Excerpts sound = new Excerpts(Context.opening(recording, talker), recording.sampleRate());
        float[][] samples = survey.hearing().prepare(sound.samples());
        BandStft framing = Resolutions.at(recording.sampleRate()).speech();
        Complexes[][] frames = framing.analyse(samples, workers);
        boolean[] alone = talker.alone().frames(framing, frames.length, sound::timeInRecording);
        double[] energies = new double[samples.length];
        HermitianRows shape = new HermitianRows(2, framing.bins());
        float[] row = new float[framing.bins()];
        for (int t = 0; t < frames.length; t++) {
            for (int m = 0; alone[t] && m < energies.length; m++) {
                Rows.power(row, frames[t][m]);
                energies[m] += Rows.sum(row);
            }
            if (alone[t]) {
                Complexes[] ends = {frames[t][0], frames[t][samples.length - 1]};
                HermitianRows outer = new HermitianRows(2, framing.bins());
                outer.addOuter(ends);
                // By amplitude, so that neither the loudest points nor the noise decide.
                outer.trace(row);
                Rows.reciprocalRoot(row, row, NoiseFloor.SILENCE);
                shape.addWeighted(row, outer);
            }
        }
        return new FirstSeat(talker, energies, shape);
    }

    /** Tells whether what a talker's first passages hold is speech. */
    public static boolean speaks(Survey survey, Talker talker, Workers workers) {
        List<Excerpts.Piece> pieces = Context.opening(survey.recording(), talker);
        int rate = survey.recording().sampleRate();
        return !pieces.isEmpty()
                && survey.hearing()
                                .speechIn(
                                        survey.hearing()
                                                .prepare(Excerpts.some(new Excerpts(pieces, rate).samples(), 2)),
                                        rate,
                                        workers)
                                .share()
                        > MOSTLY;
    }

    public double energy() {
        return Arrays.stream(energies).sum();
    }

    public static List<FirstSeat> fromLeftToRight(List<FirstSeat> seats) {
        return Arrays.stream(Sides.order(seats.stream().map(FirstSeat::shape).toArray(HermitianRows[]::new)))
                .mapToObj(seats::get)
                .toList();
    }
}
