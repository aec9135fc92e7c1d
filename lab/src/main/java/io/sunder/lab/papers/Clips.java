package io.sunder.lab.papers;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Resampler;
import io.sunder.io.AudioFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A folder of dry recordings to draw sources from. */
record Clips(List<Audio> sounds) {
    static final Clips NONE = new Clips(List.of());

    /** A large corpus is not read whole. */
    private static final int MOST = 200;

    /** Reads the first {@code seconds} of each clip's first channel, and refuses a folder of fewer than {@code least}. */
    static Clips read(Path folder, int least, double seconds) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new InputException(folder + " is not a folder; give one that holds dry WAV, FLAC or AIFF clips.");
        }
        List<Audio> sounds = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            files.filter(file -> file.toString().matches("(?is).*\\.(wav|flac|aiff?)"))
                    .sorted()
                    .limit(MOST)
                    .forEach(file -> sounds.add(opening(file, seconds)));
        }
        if (sounds.size() < least) {
            throw new InputException(folder + " holds " + sounds.size() + " WAV, FLAC or AIFF clips; give at least "
                    + least + ", one for each source.");
        }
        return new Clips(sounds);
    }

    private static Audio opening(Path file, double seconds) {
        Audio whole = AudioFiles.read(file);
        float[] samples = whole.read(0, (int) Math.min(whole.length(), seconds * whole.sampleRate()))
                .channel(0);
        if (Energy.of(samples) == 0) {
            throw new InputException(file + " starts with " + seconds + " s of silence; trim it or leave it out.");
        }
        return Audio.of(whole.sampleRate(), samples);
    }

    /** Returns the different, equally loud sources of one mixture; a short clip is repeated. */
    List<Audio> draw(int mixture, int count, int rate, double seconds) {
        List<Audio> shuffled = new ArrayList<>(sounds);
        Collections.shuffle(shuffled, new Random(7919L * (mixture + 1)));
        List<Audio> sources = new ArrayList<>();
        for (Audio sound : shuffled.subList(0, count)) {
            float[] clip = Resampler.resample(sound, rate).channel(0), samples = new float[(int) (seconds * rate)];
            for (int i = 0; i < samples.length; i++) {
                samples[i] = clip[i % clip.length];
            }
            float gain = (float) (0.03 / Math.sqrt(Energy.of(samples) / samples.length + Float.MIN_NORMAL));
            for (int i = 0; i < samples.length; i++) {
                samples[i] *= gain;
            }
            sources.add(Audio.of(rate, samples));
        }
        return sources;
    }
}
