package io.sunder.lab.scenes;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Solos;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Resampler;
import io.sunder.io.AudioFiles;
import io.sunder.room.Position;
import io.sunder.room.Rigs;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import io.sunder.room.TurnTaking;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Stages a {@link Setup} with voices from a folder, and writes it as ordinary files. */
public final class RandomScene {
    private static final String MIXTURE = "mixture.wav";
    static final String FILTERS = "filters";
    /** Written last, so that it marks a whole scene. */
    static final String TURNS = "turns.txt";

    static final int RATE = 16_000;
    private static final double RUMBLE_HZ = 40;

    private final Setup setup;
    private final Random random;

    /** A room with its rig, and where the talkers sit. */
    record Seating(Room room, Position centre, List<Position> places) {}

    RandomScene(Setup setup) {
        this.setup = setup;
        random = new Random(setup.seed());
    }

    static List<String> names(int count) {
        return IntStream.rangeClosed(1, count).mapToObj(n -> "source-" + n).toList();
    }

    public static Audio mixture(Path folder) {
        return AudioFiles.read(folder.resolve(MIXTURE));
    }

    /** Reads a scene's true images, or its {@code dry} sources. */
    public static List<Audio> truth(Setup setup, Path folder, boolean dry) {
        return names(setup.talkers()).stream()
                .map(name -> AudioFiles.read(folder.resolve((dry ? "sources/" : "images/") + name + ".wav")))
                .toList();
    }

    /** Writes the scene into {@code folder}, unless it is there already. */
    public static void write(Setup setup, Path clips, Path folder) throws IOException {
        if (!Files.exists(folder.resolve(TURNS))) {
            new RandomScene(setup).write(clips, folder);
        }
    }

    private void write(Path clips, Path folder) throws IOException {
        List<String> names = names(setup.talkers());
        List<Audio> voices = voices(clips);
        Solos.Builder throughout = Solos.builder();
        for (int n = 0; n < voices.size(); n++) {
            throughout.add(names.get(n), 0, voices.get(n).seconds());
        }
        Solos turns = throughout.build();
        if (setup.takesTurns()) {
            TurnTaking talk = TurnTaking.of(names, voices, setup.overlap(), random.nextLong());
            voices = talk.sources();
            turns = talk.turns();
        }
        Seating seating = seat();
        Scene scene = seating.room.play(names, seating.places, voices, setup.sway(), random.nextLong());
        save(withSteadyNoise(scene, seating), turns, folder);
    }

    void save(Scene scene, Solos turns, Path folder) throws IOException {
        List<String> names = turns.names();
        Capsules capsules = Capsules.draw(scene.mixture().channelCount(), random);
        for (String part : List.of("images", "sources", FILTERS)) {
            Files.createDirectories(folder.resolve(part));
        }
        AudioFiles.write(folder.resolve(MIXTURE), capsules.record(scene.mixture()));
        StringBuilder labels = new StringBuilder();
        for (int n = 0; n < names.size(); n++) {
            AudioFiles.write(
                    folder.resolve("images/" + names.get(n) + ".wav"),
                    capsules.record(scene.images().get(n)));
            AudioFiles.write(
                    folder.resolve("sources/" + names.get(n) + ".wav"),
                    scene.sources().get(n));
            AudioFiles.write(
                    folder.resolve(FILTERS).resolve(names.get(n) + ".wav"),
                    capsules.record(scene.filters().response(n)));
            for (Solos.Span span : turns.spans(n)) {
                labels.append(String.format(Locale.ROOT, "%.3f\t%.3f\t%s\n", span.start(), span.end(), names.get(n)));
            }
        }
        Files.writeString(folder.resolve(TURNS), labels);
    }

    Seating seat() {
        double length = random.nextDouble(4.5, 8),
                width = random.nextDouble(4.2, 6),
                height = random.nextDouble(2.4, 3.4);
        Position centre = Position.of(
                length / 2 + random.nextDouble(-0.4, 0.4),
                width / 2 + random.nextDouble(-0.3, 0.3),
                random.nextDouble(0.8, 1.2));
        List<Position> places = places(centre);
        Room room = Room.shoebox(length, width, height)
                .withRt60(setup.rt60())
                .withJitter(0.08, random.nextLong())
                .withSourceDirectivity(random.nextDouble(0.2, 0.45))
                .withRig(Rigs.named(setup.rig(), centre, places))
                .withThreads(1);
        return new Seating(room, centre, places);
    }

    Scene withSteadyNoise(Scene clean, Seating seating) {
        Room room = seating.room;
        Position centre = seating.centre;
        int frames = clean.mixture().length();
        Scene scene = clean.withNoise(setup.hiss(), random.nextLong())
                .withNoise(room.diffuseNoise(RATE, frames, random.nextLong()), setup.air());
        if (!setup.fan()) {
            return scene;
        }
        Filters fan = room.filters(RATE, List.of("fan"), List.of(centre.toward(random.nextDouble(360), 20, 1.7)));
        Audio whirr = Audio.of(
                RATE, room.diffuseNoise(RATE, frames, random.nextLong()).channel(0));
        return scene.withNoise(Scene.of(fan, List.of(whirr)).mixture().read(0, frames), setup.air());
    }

    /** Seats the talkers unevenly, ahead of a pair or round any other rig. */
    private List<Position> places(Position centre) {
        double arc = setup.rig().matches("ring.*|ambisonic|close")
                ? random.nextDouble(200, 360)
                : random.nextDouble(120, 190);
        return IntStream.range(0, setup.talkers())
                .mapToObj(n -> centre.toward(
                        arc * (0.5 - (n + random.nextDouble(0.25, 0.75)) / setup.talkers()),
                        random.nextDouble(0, 20),
                        random.nextDouble(0.6, 1.7)))
                .toList();
    }

    /** Talkers differ in level, and in a conversation one in five says little. */
    private List<Audio> voices(Path clips) throws IOException {
        List<Path> files = list(clips);
        Collections.shuffle(files, random);
        double seconds = random.nextDouble(6, 12);
        List<Audio> voices = new ArrayList<>();
        for (Path file : files.subList(0, setup.talkers())) {
            float[] clip = withoutRumble(
                    Resampler.resample(AudioFiles.read(file), RATE).channel(0));
            if (Energy.of(clip) == 0) {
                throw new InputException(file + " is silent; leave it out.");
            }
            double own = !setup.takesTurns() ? seconds : random.nextInt(5) == 0 ? random.nextDouble(3, 6) : 14;
            float[] voice = new float[(int) (own * RATE)];
            double gain = 0.03 * Math.pow(10, random.nextDouble(-3, 3) / 20) / Math.sqrt(Energy.of(clip) / clip.length);
            int start = setup.takesTurns() ? 0 : random.nextInt(clip.length);
            for (int i = 0; i < voice.length; i++) {
                voice[i] = (float) (gain * clip[(start + i) % clip.length]);
            }
            voices.add(Audio.of(
                    RATE, setup.takesTurns() ? Arrays.copyOf(voice, Math.min(voice.length, clip.length)) : voice));
        }
        return voices;
    }

    /** A clip's offset and rumble are its recorder's, and no mouth makes them. */
    static float[] withoutRumble(float[] clip) {
        float step = (float) (2 * Math.PI * RUMBLE_HZ / RATE);
        for (int pass = 0; pass < 3; pass++) {
            float mean = 0;
            for (int i = 0; i < clip.length; i++) {
                clip[i] -= mean;
                mean += step * clip[i];
            }
        }
        return clip;
    }

    private List<Path> list(Path clips) throws IOException {
        if (!Files.isDirectory(clips)) {
            throw new InputException(clips + " is not a folder; give one that holds dry WAV, FLAC or AIFF clips.");
        }
        try (Stream<Path> all = Files.list(clips)) {
            List<Path> files =
                    new ArrayList<>(all.filter(file -> file.toString().matches("(?is).*\\.(wav|flac|aiff?)"))
                            .sorted()
                            .toList());
            if (files.size() < setup.talkers()) {
                throw new InputException(
                        clips + " holds " + files.size() + " WAV, FLAC or AIFF clips; give at least 5.");
            }
            return files;
        }
    }
}
