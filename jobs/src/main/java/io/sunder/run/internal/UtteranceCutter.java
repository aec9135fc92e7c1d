package io.sunder.run.internal;

import io.sunder.audio.Audio;
import io.sunder.audio.Recording;
import io.sunder.audio.Track;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.SampleFormat;
import io.sunder.io.WavWriter;
import io.sunder.output.View;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Cuts mono files out of a run's finished tracks, or out of its mixture. */
final class UtteranceCutter implements AutoCloseable {
    private static final int PIECE_FRAMES = 1 << 16;

    private final Map<Track, AudioFile> tracks = new LinkedHashMap<>();
    private final Map<List<Recording>, BestChannel> choosers = new HashMap<>();
    private final Recording mixture;
    private final SampleFormat format;

    /** @param gain what the tracks were scaled by */
    UtteranceCutter(Map<Track, Path> files, Recording mixture, double gain, SampleFormat format) {
        this.mixture = new View(mixture, mixture.channelCount(), (float) gain);
        this.format = format;
        try {
            files.forEach((track, file) -> {
                if (track.kind() != Track.Kind.LAYER) {
                    tracks.put(track, AudioFiles.open(file));
                }
            });
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    boolean has(String source) {
        return tracks.containsKey(Track.source(source));
    }

    /** Returns the name of the source that is loudest in a stretch. */
    String loudest(long start, long frames) {
        return tracks.entrySet().stream()
                .filter(track -> track.getKey().kind() == Track.Kind.SOURCE)
                .max(Comparator.comparingDouble(
                        track -> Arrays.stream(BestChannel.power(track.getValue(), start, frames))
                                .sum()))
                .map(track -> track.getKey().name())
                .orElse("");
    }

    /** Writes a stretch of a source, or of the mixture if that has no track, and returns the channel that it took. */
    int cut(String source, long start, long frames, Path file) {
        AudioFile track = tracks.get(Track.source(source));
        Recording sound = track == null ? mixture : track;
        List<Recording> peers = track == null
                ? List.of(mixture)
                : tracks.values().stream()
                        .filter(other -> other.channelCount() == sound.channelCount())
                        .map(Recording.class::cast)
                        .toList();
        int channel = choosers.computeIfAbsent(peers, BestChannel::new).of(sound, start, frames);
        try (WavWriter writer = WavWriter.create(file, sound.sampleRate(), 1, format)) {
            for (long done = 0; done < frames; done += PIECE_FRAMES) {
                float[] samples = sound.read(start + done, (int) Math.min(PIECE_FRAMES, frames - done))
                        .channel(channel);
                // The gain keeps the tracks from clipping, but not their sum.
                for (int i = 0; track == null && format != SampleFormat.FLOAT_32 && i < samples.length; i++) {
                    samples[i] = Math.max(-1, Math.min(1, samples[i]));
                }
                writer.append(Audio.of(sound.sampleRate(), samples));
            }
            writer.finish();
        }
        return channel;
    }

    @Override
    public void close() {
        tracks.values().forEach(AudioFile::close);
    }
}
