package io.sunder.lab.sheet;

import io.sunder.output.OutputFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.util.LinkedHashMap;
import java.util.Map;

/** What one experiment found: a Markdown page NAME.md, and its charts NAME-1.svg, NAME-2.svg... */
public final class Sheet {
    private final String name;
    private final StringBuilder page;
    private final Map<String, String> charts = new LinkedHashMap<>();

    public Sheet(String name) {
        this.name = name;
        page = new StringBuilder("# " + name + "\n");
    }

    public void say(String paragraph) {
        page.append('\n').append(paragraph).append('\n');
    }

    public void add(Table table) {
        page.append('\n').append(table.markdown());
    }

    /** Adds a chart, below a table of its figures. */
    public void add(Curves chart) {
        String file = name + "-" + (charts.size() + 1) + ".svg";
        charts.put(file, chart.svg());
        add(chart.table());
        say("![](" + file + ")");
    }

    public String page() {
        return page.toString();
    }

    public void write(OutputFolder folder) throws IOException {
        Files.writeString(folder.file(name + ".md"), page);
        for (Map.Entry<String, String> chart : charts.entrySet()) {
            Files.writeString(folder.file(chart.getKey()), chart.getValue());
        }
    }
}
