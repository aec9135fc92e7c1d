package io.sunder.cli;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.room.Scene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** Two sources at two microphones, as files: mixture.wav, filters/a.wav, sources/a.wav and b's. */
public record SmallScene(Path folder) {
    private static final int RATE = 8000;

    public static SmallScene write(Path folder, long seed, double seconds) throws IOException {
        Random random = new Random(seed);
        Audio a = Audio.of(RATE, new float[] {1, 0, 0, 0.2f}, new float[] {0, 0.3f, 0, -0.1f});
        Audio b = Audio.of(RATE, new float[] {0, 0, 0.3f, 0.1f}, new float[] {1, 0, -0.2f, 0});
        Filters filters = Filters.of(List.of("a", "b"), List.of(a, b));
        Scene scene = Scene.of(filters, List.of(bursts(random, seconds), bursts(random, seconds)));
        SmallScene files = new SmallScene(folder);
        Files.createDirectories(folder.resolve("sources"));
        FilterFiles.write(folder.resolve("filters"), filters);
        AudioFiles.write(files.mixture(), scene.mixture());
        AudioFiles.write(files.source("a"), scene.sources().get(0));
        AudioFiles.write(files.source("b"), scene.sources().get(1));
        return files;
    }

    /** Returns tones that come and go, which is the kind of sound that separation expects. */
    private static Audio bursts(Random random, double seconds) {
        float[] samples = new float[(int) (seconds * RATE)];
        for (int burst = 0; burst < 40 * seconds; burst++) {
            int start = random.nextInt(samples.length - 800);
            double frequency = 0.1 + 2.8 * random.nextDouble();
            for (int i = 0; i < 800; i++) {
                samples[start + i] += (float) (0.1 * Math.sin(Math.PI * i / 800) * Math.sin(frequency * i));
            }
        }
        return Audio.of(RATE, samples);
    }

    public Path mixture() {
        return folder.resolve("mixture.wav");
    }

    public Path filter(String name) {
        return folder.resolve("filters").resolve(name + ".wav");
    }

    public Path source(String name) {
        return folder.resolve("sources").resolve(name + ".wav");
    }
}
