package io.sunder.exact;

import io.sunder.audio.Audio;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import io.sunder.method.Settings;
import java.util.List;

/** Finds by exact convolution the images that another model has estimated, from that start and so in the same order. */
public final class Reestimation {
    private Reestimation() {}

    /** Tells whether independent vector analysis can demix so many sources. */
    public static boolean suits(int sources, int channels) {
        return sources >= 2 && sources <= channels && channels <= BlindLearning.DEMIXED_CHANNELS;
    }

    /** Takes a mixture with sound, [channel][sample], and takes and returns [source][channel][sample]. */
    public static float[][][] of(Audio mixture, float[][][] rough, Settings settings, Job job) {
        int rate = mixture.sampleRate();
        TrainingAudio audio = TrainingAudio.of(
                List.<float[][]>of(mixture.read(0, mixture.length()).channels()), rate);
        InitialSource[] sources = InitialSeparation.fromImages(audio, rough, job.stage(0, 0.2));
        Refinement model =
                Refinement.of(audio, sources, Plan.ofMixture(audio.seconds(), false, settings), job.stage(0.2, 1));
        float[][][] images = new float[rough.length][mixture.channelCount()][];
        for (int m = 0; m < mixture.channelCount(); m++) {
            float[][] heard = model.images(m);
            for (int n = 0; n < images.length; n++) {
                Rows.scale(heard[n], audio.level());
                images[n][m] = heard[n];
            }
        }
        return images;
    }
}
