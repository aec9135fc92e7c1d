package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Track;
import io.sunder.exec.Workers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What is done to each block: a model's estimate, and then each refiner in turn. */
record Stages(SourceModel model, List<Refiner> refiners) {
    long bytes(int length) {
        return model.bytes(length)
                + refiners.stream().mapToLong(one -> one.bytes(length)).max().orElse(0);
    }

    BlockSeparator separator(int length, Workers workers) {
        BlockSeparator estimator = model.separator(length, workers);
        double all = 1 + refiners.stream().mapToDouble(Refiner::cost).sum();
        return (block, job) -> {
            Map<Track, Audio> tracks = new LinkedHashMap<>(estimator.separate(block, job.stage(0, 1 / all)));
            double done = 1;
            for (Refiner refiner : refiners) {
                refiner.refine(block, tracks, job.stage(done / all, (done + refiner.cost()) / all));
                done += refiner.cost();
            }
            return tracks;
        };
    }
}
