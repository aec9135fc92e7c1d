package io.sunder.lab.scenes;

import static io.sunder.lab.scenes.RandomScene.RATE;

import io.sunder.audio.Audio;
import io.sunder.audio.Solos;
import io.sunder.linalg.Rows;
import io.sunder.room.Position;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import io.sunder.room.Trajectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Stages a {@link Setup} with its {@link Life}: people who move, among other sounds. */
final class LiveScene {
    private static final int BABBLERS = 8;
    private static final double POSTURE_SECONDS = 0.3;

    private final Setup setup;
    private final Life life;
    private final RandomScene stage;
    private final Random random;
    private final double pause;

    private LiveScene(Setup setup) {
        this.setup = setup;
        life = setup.life();
        stage = new RandomScene(setup);
        random = new Random(setup.seed() + 1);
        pause = life.seconds() * random.nextDouble(0.35, 0.55);
    }

    /** Writes the scene into {@code folder}, unless it is there already. */
    static void write(Setup setup, Path people, Path noises, Path folder) throws IOException {
        if (!Files.exists(folder.resolve(RandomScene.TURNS))) {
            new LiveScene(setup).write(HeldOut.of(people), HeldOut.of(noises), folder);
        }
    }

    private void write(HeldOut people, HeldOut noises, Path folder) throws IOException {
        List<float[]> voices = people.draw(setup.talkers() + (Double.isFinite(life.babble()) ? BABBLERS : 0), random);
        Chat chat = new Chat(voices.subList(0, setup.talkers()), life, pause, random);
        RandomScene.Seating seating = stage.seat();
        Room room = seating.room();
        List<Trajectory> talkers = IntStream.range(0, setup.talkers())
                .mapToObj(n -> n == 0 && life.event() == Life.Event.WALK
                        ? walk(seating.centre())
                        : postures(n, seating.places(), chat.turns()))
                .toList();
        Scene scene = room.play(
                chat.turns().names(), talkers, rig(seating.centre()), chat.sources(), setup.sway(), random.nextLong());
        scene = stage.withSteadyNoise(scene, seating);
        int length = scene.mixture().length();
        if (Double.isFinite(life.babble())) {
            List<Audio> babble = voices.stream()
                    .skip(setup.talkers())
                    .map(voice -> repeated(voice, length))
                    .toList();
            scene = scene.withNoise(heard(room.withSourceDirectivity(0), seating, babble, 1.65), life.babble());
        }
        if (Double.isFinite(life.clatter())) {
            List<float[]> sounds = noises.draw(12, random);
            List<Audio> clatter = List.of(clatter(sounds, length), clatter(sounds, length), clatter(sounds, length));
            scene = scene.withNoise(heard(room, seating, clatter, 0.5), life.clatter());
        }
        stage.save(scene, chat.turns(), folder);
    }

    private Trajectory rig(Position centre) {
        Position slid = centre.toward(random.nextDouble(360), 0, random.nextDouble(0.15));
        double turn = random.nextDouble(8, 60) * (random.nextBoolean() ? 1 : -1);
        Trajectory rig = Trajectory.at(centre);
        return life.event() == Life.Event.NUDGE ? rig.moving(pause + 0.5, pause + 1, slid, turn) : rig;
    }

    private Trajectory walk(Position centre) {
        double azimuth = random.nextDouble(-90, 90), pace = random.nextDouble(4, 22), way = 1;
        double distance = random.nextDouble(1.1, 1.6);
        Trajectory walk = Trajectory.at(centre.toward(azimuth, 20, distance));
        for (int second = 0; second < life.seconds(); second++) {
            way = random.nextInt(8) == 0 ? -way : way;
            azimuth += random.nextInt(6) == 0 ? 0 : way * pace;
            walk = walk.moving(second, second + 1.0, centre.toward(azimuth, 20, distance), 0);
        }
        return walk;
    }

    /** A talker takes a new posture before some of its turns. */
    private Trajectory postures(int talker, List<Position> seats, Solos turns) {
        Trajectory own = Trajectory.at(seats.get(talker));
        boolean swaps = life.event() == Life.Event.SWAP && talker < 2 && seats.size() > 1, swapped = false;
        double free = 0;
        for (Solos.Span turn : turns.spans(talker)) {
            boolean arrives = swaps && !swapped && turn.start() > pause;
            swapped |= arrives;
            if (arrives || (life.lean() > 0 && random.nextBoolean())) {
                double lean = life.lean() + (arrives ? 0.05 : 0);
                Position place = seats.get(swapped ? 1 - talker : talker)
                        .toward(
                                random.nextDouble(360),
                                random.nextDouble(-20, 20),
                                lean * Math.sqrt(random.nextDouble()));
                double start = Math.max(free, turn.start() - POSTURE_SECONDS);
                free = Math.max(start, turn.start());
                own = own.moving(start, free, place, 200 * lean * random.nextDouble(-1, 1));
            }
        }
        return own;
    }

    private static Audio repeated(float[] voice, int length) {
        float[] sound = new float[length];
        for (int at = 0; at < length; at += voice.length) {
            Rows.addAt(sound, at, voice);
        }
        return Audio.of(RATE, sound);
    }

    private Audio clatter(List<float[]> sounds, int length) {
        float[] clatter = new float[length];
        for (int event = 0; event <= length / RATE / 12; event++) {
            float[] sound = sounds.get(random.nextInt(sounds.size())),
                    piece = new float[Math.min(sound.length, 3 * RATE)];
            int from = random.nextInt(sound.length - piece.length + 1);
            for (int i = 0; i < piece.length; i++) {
                piece[i] = sound[from + i] * Math.min(1, Math.min(i + 100, piece.length - i) / 300f);
            }
            Rows.addAt(clatter, random.nextInt(length), piece);
        }
        return Audio.of(RATE, clatter);
    }

    /** Plays sounds from all round, at least {@code nearest} metres away. */
    private Audio heard(Room room, RandomScene.Seating seating, List<Audio> sounds, double nearest) {
        List<Position> places = sounds.stream()
                .map(sound -> seating.centre().toward(random.nextDouble(360), 10, random.nextDouble(nearest, 1.8)))
                .toList();
        return room.play(RandomScene.names(sounds.size()), places, sounds, 0, 0)
                .mixture()
                .read(0, sounds.get(0).length());
    }
}
