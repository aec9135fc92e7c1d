package io.sunder.spatial;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.linalg.Rows;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was learnt from a recording.
 *
 * @param filters each source's, up to a filter that all microphones share
 * @param images [source][microphone][sample], if learning has separated the whole recording on its way
 */
@SuppressWarnings("ArrayRecordComponent")
public record LearntFilters(Filters filters, float @Nullable [][][] images) {
    static LearntFilters of(List<String> names, InitialSource[] sketches, int sampleRate) {
        int lead = Arrays.stream(sketches).mapToInt(InitialSource::lead).max().orElse(0);
        Audio[] responses = new Audio[sketches.length];
        for (int n = 0; n < responses.length; n++) {
            float[][] own = sketches[n].taps();
            int delay = lead - sketches[n].lead();
            float[][] taps = new float[own.length][delay + own[0].length];
            for (int m = 0; m < own.length; m++) {
                System.arraycopy(own[m], 0, taps[m], delay, own[m].length);
            }
            responses[n] = Audio.of(sampleRate, taps);
        }
        return new LearntFilters(Filters.of(names, List.of(responses)).withLead(lead), null);
    }

    /** Takes a model of {@code digest}, and its images if the digest is the {@code whole} recording. */
    static LearntFilters of(List<String> names, Refinement model, TrainingAudio digest, boolean whole) {
        LearntFilters lesson = of(names, model.filters(), digest.sampleRate());
        if (!whole) {
            return lesson;
        }
        float[][][] images = new float[names.size()][digest.samples().length][];
        for (int m = 0; m < digest.samples().length; m++) {
            float[][] heard = model.images(m);
            for (int n = 0; n < heard.length; n++) {
                Rows.scaled(heard[n], (float) digest.level(), heard[n]);
                images[n][m] = heard[n];
            }
        }
        return new LearntFilters(lesson.filters(), images);
    }
}
