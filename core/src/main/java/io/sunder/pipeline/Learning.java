package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.method.FilterMethod;
import io.sunder.method.Methods;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.method.auto.Auto;
import io.sunder.repair.Repaired;
import io.sunder.spatial.BlindLearning;
import io.sunder.spatial.BlindMethod;
import io.sunder.spatial.LearntFilters;
import io.sunder.spatial.SoloLearning;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The stage that learns the sources from a recording. Its models give images and a residual. */
final class Learning {
    /** Learning takes about as long as separating this many seconds. */
    private static final double SECONDS = 30;

    private Learning() {}

    /** Returns learning's share of the whole job. */
    static double share(Recording mixture) {
        return 0.05 + 0.95 * SECONDS / (SECONDS + mixture.seconds());
    }

    static SourceModel model(Request request, Recording mixture, Cue cue, Job job) {
        LearntFilters learnt = filters(request, mixture, cue, job);
        FilterMethod auto = Methods.all().get(0), method = request.method() instanceof FilterMethod own ? own : auto;
        if (!method.equals(auto)) {
            return new FilterModel(method, request.settings(), learnt.filters(), true, true);
        }
        // The filters were fitted to this very recording, so there is nothing for each block to correct.
        Settings fitted = request.settings().with(Auto.KEEP_FILTERS, true);
        FilterModel model = new FilterModel(auto, fitted, learnt.filters(), true, true);
        List<String> read = Stream.concat(BlindMethod.SETTINGS.stream(), Stream.of(Repaired.KEEP_TIMING))
                .map(Setting::name)
                .toList();
        float[][][] images = learnt.images();
        return images != null && read.containsAll(request.settings().given().keySet())
                ? new Remembered(model, images)
                : model;
    }

    static LearntFilters filters(Request request, Recording mixture, Cue cue, Job job) {
        if (cue.solos().isPresent()) {
            return SoloLearning.learn(mixture, cue.solos().get(), request.settings(), job);
        }
        BlindMethod route = request.method() instanceof BlindMethod named ? named : null;
        return BlindLearning.learn(mixture, cue.sourceCount(), route, request.settings(), job);
    }

    /** Learning from all of a recording has found its images on the way, so no block needs solving again. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Remembered(FilterModel model, float[][][] images) implements SourceModel {
        @Override
        public Blocks blocks(long frames) {
            return model.blocks(frames);
        }

        @Override
        public long bytes(int length) {
            return model.bytes(length);
        }

        @Override
        public Optional<Filters> filters() {
            return model.filters();
        }

        @Override
        public BlockSeparator separator(int length, Workers workers) {
            return (block, job) -> {
                if (block.present().size() < images[0].length) {
                    return model.separator(length, workers).separate(block, job);
                }
                Map<Track, Audio> tracks = new LinkedHashMap<>();
                float[][][] parts = new float[images.length][][];
                for (int n = 0; n < images.length; n++) {
                    Audio part = Audio.of(model.room().sampleRate(), images[n]).read(block.start(), length);
                    parts[n] = part.channels();
                    tracks.put(Track.source(model.room().names().get(n)), part);
                }
                tracks.put(Track.RESIDUAL, block.less(parts));
                return tracks;
            };
        }
    }
}
