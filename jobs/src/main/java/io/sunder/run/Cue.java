package io.sunder.run;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.audio.TrackSink;
import io.sunder.separate.Separator;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What is known of a recording besides its samples: one of the three ways in. */
public interface Cue {
    /** Returns the flag that gives this cue, without its dashes. */
    String kind();

    /** Returns the files that it was read from. */
    List<Path> files();

    /** Returns the sources' names; none if only the separation will tell. */
    List<String> names();

    /** Returns the room's impulse responses, if they are known. */
    default Optional<Filters> filters() {
        return Optional.empty();
    }

    void separate(Separator separator, Recording mixture, TrackSink sink);

    /** The room's impulse responses are known. */
    record Known(List<Path> files, Filters room) implements Cue {
        @Override
        public String kind() {
            return "filters";
        }

        @Override
        public List<String> names() {
            return room.names();
        }

        @Override
        public Optional<Filters> filters() {
            return Optional.of(room);
        }

        @Override
        public void separate(Separator separator, Recording mixture, TrackSink sink) {
            separator.separate(mixture, room, sink);
        }
    }

    /** Each source is heard alone somewhere. */
    record Labelled(List<Path> files, Solos solos) implements Cue {
        @Override
        public String kind() {
            return "solos";
        }

        @Override
        public List<String> names() {
            return solos.names();
        }

        @Override
        public void separate(Separator separator, Recording mixture, TrackSink sink) {
            separator.separate(mixture, solos, sink);
        }
    }

    /** At most the number of sources is known; 0 means that they are to be counted. */
    record Counted(int sources) implements Cue {
        /** Reads a number or {@code auto}. */
        public static Counted parse(String text) {
            if (text.equalsIgnoreCase("auto")) {
                return new Counted(0);
            }
            // Spreadsheets and data frames write 3 as 3.0.
            if (!text.matches("0*[1-9]\\d{0,2}([.,]0{1,2})?")) {
                throw new InputException("'" + text + "' is no number of sources; give one such as 3, or auto.");
            }
            return new Counted(Integer.parseInt(text.replaceFirst("[.,].*", "")));
        }

        @Override
        public String kind() {
            return "sources";
        }

        @Override
        public List<Path> files() {
            return List.of();
        }

        @Override
        public List<String> names() {
            return IntStream.rangeClosed(1, sources)
                    .mapToObj(n -> "source-" + n)
                    .toList();
        }

        @Override
        public void separate(Separator separator, Recording mixture, TrackSink sink) {
            int count = sources == 0 ? separator.countSources(mixture).count() : sources;
            separator.separate(mixture, count, sink);
        }
    }
}
