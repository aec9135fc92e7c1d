package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.io.HeadFiles;
import io.sunder.output.Counted;
import io.sunder.room.Position;
import io.sunder.room.Rigs;
import io.sunder.room.Room;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that lay out a simulated room. */
final class RoomOptions {
    private static final double USUAL_DISTANCE = 1.2;

    @Option(
            names = "--room",
            paramLabel = "XxYxZ",
            description = "Length, width and height in metres; by default 5x4x3.")
    private String size = "5x4x3";

    @Option(names = "--rt60", paramLabel = "S", description = "The reverberation time; by default 0.3. 0 is anechoic.")
    private double rt60 = 0.3;

    @Option(
            names = "--mic",
            paramLabel = "X,Y,Z",
            description =
                    "A microphone's place in metres; repeat it for each. By default two near the middle, 20 cm apart.")
    private List<String> microphones = new ArrayList<>();

    @Option(
            names = "--at",
            paramLabel = "PLACE",
            description = "A source's place; repeat it for each. X,Y,Z, or ANGLE:DISTANCE from the microphones' centre,"
                    + " in degrees to the left and metres. By default they are spread over a half circle ahead.")
    private List<String> places = new ArrayList<>();

    @Option(
            names = "--head",
            paramLabel = "SOFA",
            description = "Listens through the ears of this head, which faces along X and stands at the one --mic.")
    private @Nullable Path head;

    @Option(
            names = "--rig",
            paramLabel = "NAME",
            description =
                    "Microphones round the one --mic: pair, ring3 to ring16, xy, ortf, ms, ambisonic or close. A pair or"
                            + " ring takes its width in cm, as in pair:5.")
    private @Nullable String rig;

    @Option(
            names = "--directivity",
            paramLabel = "SHARE",
            description = "Makes the sources directional, facing the microphones: 0.3 is a talker and 0.5 a cardioid.")
    private double directivity;

    @Option(
            names = "--jitter",
            paramLabel = "CM",
            description = "Moves each image source at random by up to this; 8 removes a perfect box's chirps.")
    private double jitter;

    /** Returns the files that the flags name. */
    List<Path> files() {
        return head == null ? List.of() : List.of(head);
    }

    /** Returns the room before any rig is put in it. */
    Room room(long seed) {
        if (!(jitter >= 0 && jitter <= 25)) {
            throw new InputException("--jitter is " + jitter + "; give it in cm, from 0 to 25.");
        }
        if (rig != null && (head != null || microphones.size() > 1)) {
            throw new InputException(
                    "A rig has its own microphones; give no --head, and --mic at most once, for its centre.");
        }
        double[] sides = sides();
        Room room = Room.shoebox(sides[0], sides[1], sides[2])
                .withRt60(rt60)
                .withJitter(jitter / 100, seed)
                .withSourceDirectivity(directivity);
        if (!microphones.isEmpty()) {
            room = room.withMicrophones(microphones.stream()
                    .map(text -> point("--mic", text, "2,1.5,1.2"))
                    .toList());
        }
        if (head != null && microphones.size() > 1) {
            throw new InputException("A head has its own two ears; give --mic once, for its centre, or not at all.");
        }
        return head == null ? room : room.withHead(HeadFiles.read(head), room.centre());
    }

    Room rigged(Room room, List<Position> sources) {
        return rig == null ? room : room.withRig(Rigs.named(rig, room.centre(), sources));
    }

    List<Position> sources(Room room, int count) {
        Position centre = room.centre();
        if (places.isEmpty()) {
            double[] sides = sides();
            double toWall = Math.min(sides[0] - centre.x(), Math.min(centre.y(), sides[1] - centre.y()));
            return room.arc(count, Math.min(USUAL_DISTANCE, 0.8 * toWall));
        }
        if (places.size() != count) {
            throw new InputException(Counted.thereAre(count, "source") + " and " + Counted.of(places.size(), "place")
                    + "; give --at once for each source, or not at all.");
        }
        return places.stream().map(text -> place(text, centre)).toList();
    }

    private double[] sides() {
        return numbers("--room", size, "[xX\u00d7]", 3, "5x4x3");
    }

    private static Position place(String text, Position centre) {
        String examples = "3,2.5,1.5 or -30:1.2";
        if (!text.contains(":")) {
            return point("--at", text, examples);
        }
        double[] polar = numbers("--at", text, ":", 2, examples);
        if (polar[1] <= 0) {
            throw new InputException("--at is '" + text + "'; give the angle, then a positive distance.");
        }
        return centre.toward(polar[0], 0, polar[1]);
    }

    private static Position point(String flag, String text, String example) {
        double[] xyz = numbers(flag, text, ",", 3, example);
        return Position.of(xyz[0], xyz[1], xyz[2]);
    }

    private static double[] numbers(String flag, String text, String separator, int count, String example) {
        String[] parts = text.split(separator, -1);
        if (parts.length != count
                || !Arrays.stream(parts).allMatch(part -> part.matches(" *[-+]?(\\d+\\.?\\d*|\\.\\d+) *"))) {
            throw new InputException(flag + " is '" + text + "'; write it as in " + example + ".");
        }
        return Arrays.stream(parts).mapToDouble(Double::parseDouble).toArray();
    }
}
