package io.sunder.io;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.io.file.FileNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads filter files. Immutable; start from {@link FilterFiles#reader()}. */
public final class FilterReader {
    FilterReader() {}

    /** Reads one source from each file, named after the file. */
    public Filters read(List<Path> files) {
        List<String> names = new ArrayList<>();
        List<Audio> responses = new ArrayList<>();
        int[] leads = new int[files.size()];
        int lead = 0;
        for (Path path : files) {
            try (AudioFile file = AudioFiles.open(path)) {
                leads[names.size()] = file.lead();
                lead = Math.max(lead, file.lead());
                names.add(FileNames.stemOf(path));
                responses.add(file.readAll());
            }
        }
        for (int n = 0; n < leads.length; n++) {
            Audio response = responses.get(n);
            float[][] delayed = new float[response.channelCount()][response.length() + lead - leads[n]];
            for (int m = 0; m < delayed.length; m++) {
                System.arraycopy(response.channel(m), 0, delayed[m], lead - leads[n], response.length());
            }
            responses.set(n, Audio.of(response.sampleRate(), delayed));
        }
        return Filters.of(names, responses).withLead(lead);
    }
}
