package io.sunder.room;

import io.sunder.audio.InputException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The usual arrangements of microphones, by name. */
public final class Rigs {
    private static final Pattern SPACED =
            Pattern.compile("(?:pair|ring([3-9]|1[0-6]))(?::(\\d{1,4}(?:\\.\\d{1,3})?))?");
    private static final double CARDIOID = 0.5;
    private static final double CLOSE_METRES = 0.25;

    private Rigs() {}

    /**
     * Returns the microphones of a rig that stands at {@code centre} and faces ahead; pairs are left, then right.
     *
     * <ul>
     *   <li>{@code pair}: omnidirectional and 20 cm apart, or as in {@code pair:5}
     *   <li>{@code ring3} to {@code ring16}: omnidirectional, on a circle 10 cm across, or as in {@code ring8:20}
     *   <li>{@code xy}, {@code ortf}: cardioids, coincident at 90 degrees, or 17 cm apart at 110
     *   <li>{@code ms}: a cardioid ahead and a figure of eight to the left
     *   <li>{@code ambisonic}: first order, as W, Y, Z and X
     *   <li>{@code close}: a cardioid 25 cm from each of the {@code sources}, on the side of the centre
     * </ul>
     *
     * @throws InputException for any other name
     */
    public static List<Microphone> named(String name, Position centre, List<Position> sources) {
        String plain = name.toLowerCase(Locale.ROOT);
        return switch (plain) {
            case "xy" -> cardioids(centre, 0, 45);
            case "ortf" -> cardioids(centre, 0.17, 55);
            case "ms" ->
                List.of(Microphone.directional(centre, CARDIOID, 0, 0), Microphone.directional(centre, 1, 90, 0));
            case "ambisonic" ->
                List.of(
                        Microphone.omni(centre),
                        Microphone.directional(centre, 1, 90, 0),
                        Microphone.directional(centre, 1, 0, 90),
                        Microphone.directional(centre, 1, 0, 0));
            case "close" ->
                sources.stream().map(source -> close(source, centre)).toList();
            default -> spaced(plain, centre);
        };
    }

    private static List<Microphone> cardioids(Position centre, double apart, double degrees) {
        return List.of(
                Microphone.directional(centre.toward(90, 0, apart / 2), CARDIOID, degrees, 0),
                Microphone.directional(centre.toward(-90, 0, apart / 2), CARDIOID, -degrees, 0));
    }

    private static Microphone close(Position source, Position centre) {
        double azimuth = centre.azimuthOf(source);
        return Microphone.directional(source.toward(azimuth, 0, -CLOSE_METRES), CARDIOID, azimuth, 0);
    }

    private static List<Microphone> spaced(String name, Position centre) {
        Matcher parts = SPACED.matcher(name);
        if (!parts.matches()) {
            throw new InputException("There is no rig '" + name + "'; give pair, ring3 to ring16, xy, ortf, ms,"
                    + " ambisonic or close. A pair or ring takes its width in cm, as in pair:5.");
        }
        int count = parts.group(1) == null ? 2 : Integer.parseInt(parts.group(1));
        double across = parts.group(2) != null ? Double.parseDouble(parts.group(2)) / 100 : count == 2 ? 0.2 : 0.1;
        return IntStream.range(0, count)
                .mapToObj(m -> Microphone.omni(centre.toward(90 - 360.0 * m / count, 0, across / 2)))
                .toList();
    }
}
