package io.sunder.diarise;

import io.sunder.exec.Workers;
import io.sunder.learnt.MelBands;
import io.sunder.learnt.NearSpeech;
import io.sunder.linalg.Rows;
import io.sunder.spatial.DcOffset;
import java.util.Arrays;

/**
 * How every part of one recording is to be judged.
 *
 * @param gain the factor that brings its level near 1
 * @param isSpeech whether it holds speech, so that the rest is noise; if not, its sources are instruments or the like
 */
public record Hearing(float gain, boolean isSpeech) {
    /** Centres [channel][sample] and gives them the gain, in place, and returns them. */
    public float[][] prepare(float[][] channels) {
        DcOffset.remove(channels);
        Arrays.stream(channels).forEach(channel -> Rows.scaled(channel, gain, channel));
        return channels;
    }

    /** Judges [channel][sample], which have had the gain. */
    public NearSpeech speechIn(float[][] channels, int rate, Workers workers) {
        MelBands bands = MelBands.of(channels, rate, workers);
        return isSpeech ? NearSpeech.of(bands, workers) : NearSpeech.everywhere(bands);
    }
}
