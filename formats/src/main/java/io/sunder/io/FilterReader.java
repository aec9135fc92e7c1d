package io.sunder.io;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.io.array.ArrayFormat;
import io.sunder.io.array.Hdf5File;
import io.sunder.io.file.FileNames;
import io.sunder.io.file.InputFile;
import io.sunder.io.filter.ArrayAxis;
import io.sunder.io.filter.ArraySources;
import io.sunder.io.filter.Assembly;
import io.sunder.io.filter.Picks;
import io.sunder.io.filter.SofaSources;
import io.sunder.io.filter.Source;
import io.sunder.io.filter.Target;
import io.sunder.io.pcm.Decoder;
import io.sunder.io.sofa.Direction;
import io.sunder.io.sofa.SofaFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Reads a room from audio files, SOFA files, and arrays in MAT, NPY, NPZ or HDF5 files. Immutable; start from {@link
 * FilterFiles#reader()}. Where a file is ambiguous, the error names a flag of the command line; each method here says
 * which flag it stands for.
 */
public final class FilterReader {
    static final FilterReader PLAIN = new FilterReader(Picks.NONE, Target.NONE, Listener.NONE);

    private final Picks picks;
    private final Target target;
    private final Listener listener;

    private FilterReader(Picks picks, Target target, Listener listener) {
        this.picks = picks;
        this.target = target;
        this.listener = listener;
    }

    /**
     * Returns a reader of filters for {@code mixture}. They are resampled to its rate and must have its channels, which
     * also tells an array's axes apart. If it is an {@link AudioFile} of chosen channels, the same ones are taken from
     * filters that have them all.
     */
    public FilterReader withMixture(Recording mixture) {
        List<Integer> channels = new ArrayList<>();
        for (int m = 0; m < mixture.channelCount(); m++) {
            channels.add(mixture instanceof AudioFile file ? file.storedChannels()[m] : m);
        }
        int stored = mixture instanceof AudioFile file ? file.storedChannelCount() : channels.size();
        return new FilterReader(picks, new Target(mixture.sampleRate(), channels, stored), listener);
    }

    /** Returns a reader of these sources, counted from 0, of each SOFA file or array: {@code --positions}. */
    public FilterReader withPositions(int... positions) {
        List<Integer> chosen = Arrays.stream(positions).boxed().toList();
        if (Set.copyOf(chosen).size() < chosen.size()) {
            throw new InputException("A position is chosen twice; choose each once.");
        }
        return with(new Picks(chosen, List.of(), picks.variables(), picks.axes(), picks.arrayRate()));
    }

    /**
     * Returns a reader that takes one more source from each SOFA file, the one nearest to a direction: {@code
     * --angles}. This replaces any positions that were chosen by number.
     *
     * @param azimuth degrees to the left of where the listener faces
     * @param elevation degrees above the horizon
     */
    public FilterReader withAngle(double azimuth, double elevation) {
        if (!(Math.abs(azimuth) <= 360 && Math.abs(elevation) <= 90)) {
            throw new InputException("There is no direction at azimuth " + azimuth + ", elevation " + elevation
                    + "; give degrees from -360 to 360, and from -90 to 90.");
        }
        List<Direction> directions = new ArrayList<>(picks.directions());
        directions.add(new Direction(azimuth, elevation, 1));
        return with(new Picks(List.of(), directions, picks.variables(), picks.axes(), picks.arrayRate()));
    }

    /** Returns a reader of the arrays of these names, such as {@code h} or {@code room.ir}: {@code --filter-variable}. */
    public FilterReader withVariables(String... names) {
        return with(new Picks(picks.positions(), picks.directions(), List.of(names), picks.axes(), picks.arrayRate()));
    }

    /**
     * Returns a reader of arrays whose axes, in the order that MATLAB or NumPy shows, are as listed: {@code
     * --filter-axes}. The list holds {@code tap}, and {@code mic} and {@code source} if the arrays have them, such as
     * {@code "source,mic,tap"}.
     */
    public FilterReader withAxes(String axes) {
        return with(new Picks(
                picks.positions(), picks.directions(), picks.variables(), ArrayAxis.parse(axes), picks.arrayRate()));
    }

    /** Returns a reader of arrays that are sampled at {@code rate} Hz, whatever they state: {@code --filter-rate}. */
    public FilterReader withArrayRate(int rate) {
        if (rate < 1) {
            throw new InputException("Filters cannot be sampled at " + rate + " Hz; give a positive rate.");
        }
        return with(new Picks(picks.positions(), picks.directions(), picks.variables(), picks.axes(), rate));
    }

    /** Returns a reader that tells {@code listener} what it did. Without one, warnings go to the system's log. */
    public FilterReader withListener(Listener listener) {
        return new FilterReader(picks, target, listener);
    }

    private FilterReader with(Picks picks) {
        return new FilterReader(picks, target, listener);
    }

    /**
     * Reads files, and folders of them. An audio file gives one source, named after it; a SOFA file or an array may give
     * several. Responses may differ in length and in their {@linkplain Filters#lead() lead}.
     *
     * @throws InputException if a file is missing, damaged, silent or ambiguous, or the files do not fit together
     */
    public Filters read(List<Path> files) {
        Listener told = LoggedWarnings.unless(listener);
        List<Source> sources = new ArrayList<>();
        Set<Path> seen = new HashSet<>();
        boolean anyArrays = false;
        for (Path given : files) {
            for (Path path : Files.isDirectory(given) ? FilterFolders.list(given, told) : List.of(given)) {
                if (!seen.add(path.toAbsolutePath().normalize())) {
                    throw new InputException(path + " is given twice; each source needs filters of its own.");
                }
                try (InputFile file = InputFile.open(path)) {
                    Optional<ArrayFormat> format = Decoders.recognises(file) ? Optional.empty() : ArrayFormat.of(file);
                    anyArrays |= format.isPresent();
                    sources.addAll(format.isPresent() ? arrays(file, format.get(), told) : List.of(audio(file, told)));
                }
            }
        }
        if (!anyArrays && !files.isEmpty() && !picks.isEmpty()) {
            throw new InputException("Positions, angles, variables, axes and rates are for SOFA files and arrays, and "
                    + files.get(0) + " is neither; leave them out.");
        }
        return Assembly.join(sources, target, told);
    }

    private static Source audio(InputFile file, Listener told) {
        try (Decoder decoder = Decoders.open(file, told)) {
            AudioFile audio = AudioFiles.reader().select(List.of(file.path()), List.of(decoder), told);
            return new Source(file.path(), FileNames.stemOf(file.path()), audio.readAll(), decoder.lead());
        }
    }

    private List<Source> arrays(InputFile file, ArrayFormat format, Listener told) {
        ArraySources arrays = new ArraySources(file, picks, target, told);
        if (format != ArrayFormat.HDF5) {
            return arrays.read(format.variables(file));
        }
        Hdf5File hdf = new Hdf5File(file);
        return SofaFile.recognises(hdf)
                ? SofaSources.read(file, new SofaFile(file, hdf), picks, told)
                : arrays.read(hdf.variables());
    }
}
