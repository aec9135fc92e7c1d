package io.sunder.room;

import io.sunder.audio.Audio;
import io.sunder.exec.Job;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Renders the impulse responses from any source to one room's listeners.
 *
 * @param reach the longest path of a reflection, in metres
 * @param thinned the images to use, or null for all
 */
record Renderer(
        Shoebox box,
        Jitter jitter,
        List<Transducer> listeners,
        Ears ears,
        int rate,
        int taps,
        double reach,
        @Nullable List<ThinnedImages.Cell> thinned) {

    int channels() {
        return listeners.size() * ears.count();
    }

    /** Returns the renderer for a moment of the listeners' trajectory. */
    Renderer along(Trajectory rig, double seconds) {
        if (rig.rests()) {
            return this;
        }
        Pose pose = rig.poseAt(seconds);
        List<Transducer> carried = listeners.stream()
                .map(part -> pose.carry(part, rig.places().get(0)))
                .toList();
        return new Renderer(box, jitter, carried, ears, rate, taps, reach, thinned);
    }

    /** Returns each source's responses, with walls that take {@code loss} nepers a metre. */
    List<Audio> responses(List<Transducer> sources, double loss, Job job) {
        job.reached(0);
        float[][][] all = new float[sources.size()][channels()][];
        job.workers().forEach(sources.size() * listeners.size(), (pair, worker) -> {
            int n = pair / listeners.size();
            render(sources.get(n), pair % listeners.size(), loss, all[n]);
        });
        return Arrays.stream(all).map(channels -> Audio.of(rate, channels)).toList();
    }

    /** Returns one source's responses, as [channel][tap]. */
    float[][] response(Transducer source, double loss) {
        float[][] channels = new float[channels()][];
        for (int m = 0; m < listeners.size(); m++) {
            render(source, m, loss, channels);
        }
        return channels;
    }

    private void render(Transducer source, int m, double loss, float[][] channels) {
        Arrivals arrivals = new Arrivals(ears, rate, taps);
        if (thinned == null) {
            box.reflect(source, listeners.get(m), jitter, loss, reach, arrivals);
        } else {
            box.reflect(thinned, source, listeners.get(m), jitter, loss, reach, arrivals);
        }
        float[][] heard = arrivals.withDirectSound(source, listeners.get(m));
        System.arraycopy(heard, 0, channels, m * heard.length, heard.length);
    }
}
