package io.sunder.lab.scenes;

import io.sunder.audio.InputException;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Resampler;
import io.sunder.io.AudioFiles;
import io.sunder.linalg.Rows;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** The one file in eight of a folder that no network of lab/networks is trained on. */
record HeldOut(List<Path> files) {
    private static final int LEAST = 16;

    static HeldOut of(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            throw new InputException(folder + " is not a folder; give one that holds sounds.");
        }
        try (Stream<Path> all = Files.list(folder)) {
            List<Path> files = all.filter(HeldOut::isHeldOut).sorted().toList();
            if (files.size() < LEAST) {
                throw new InputException(folder + " has " + files.size() + " held-out sounds of the " + LEAST
                        + " that are needed; give a folder of about " + 8 * LEAST + " or more.");
            }
            return new HeldOut(files);
        }
    }

    /** Noises that people make belong to a talker, so they are left out. */
    private static boolean isHeldOut(Path file) {
        String name = file.getFileName().toString();
        CRC32 hash = new CRC32();
        hash.update(name.replaceFirst("\\.[^.]*$", "").getBytes(StandardCharsets.UTF_8));
        return hash.getValue() % 8 == 0 && name.matches("(?!human-|baby).*\\.(flac|opus|ogg|wav)");
    }

    /** Returns different sounds, each of unit power. */
    List<float[]> draw(int count, Random random) {
        List<Path> shuffled = new ArrayList<>(files);
        Collections.shuffle(shuffled, random);
        return shuffled.stream().limit(count).map(HeldOut::read).toList();
    }

    private static float[] read(Path file) {
        float[] sound = RandomScene.withoutRumble(
                Resampler.resample(AudioFiles.read(file), RandomScene.RATE).channel(0));
        Rows.scale(sound, Math.sqrt(sound.length / (Energy.of(sound) + Double.MIN_NORMAL)));
        return sound;
    }
}
