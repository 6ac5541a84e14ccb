/* What all figures have: a title, panels, a caption, and three formats. */
#include "sim/plot/figure.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sim/output/plotted.h"
#include "sim/system/files.h"
#include "sim/system/problem.h"

/* As shares of the size of type. The viewer chooses the font, so these suit a wide one. */
#define DIGIT_WIDTH 0.64
#define PROSE_WIDTH 0.56
#define LINE_HEIGHT 1.4

enum {
    POINTS_PER_INCH = 72,
    CAPTION_LENGTH_MAX = 1500, /* of what is drawn */
};

/* Each terminal has its own idea of a font's size, a line's width and a mark's size. That for SVG
 * leaves fontscale out of its layout, and so comes to measure text as the others do. */
static const char formats[] =
    "set encoding utf8\n"
    "face(points) = sprintf('sans-serif,%.1f', zoom * points)\n"
    "do for [format in 'svg png pdf'] {\n"
    "    if (format eq 'svg') {\n"
    "        zoom = 1.55; mark = 0.1 * type\n"
    "        set terminal svg size 120 * width, 120 * height font face(type) noenhanced \\\n"
    "            fontscale 1.075 background 'white'\n"
    "    }\n"
    "    if (format eq 'png') {\n"
    "        zoom = 1; mark = 0.27 * type\n"
    "        set terminal pngcairo size 240 * width, 240 * height font face(type) noenhanced \\\n"
    "            fontscale 2.5 linewidth 2 dashlength 2\n"
    "    }\n"
    "    if (format eq 'pdf') {\n"
    "        zoom = 1; mark = 0.08 * type\n"
    "        set terminal pdfcairo size width, height font face(type) noenhanced \\\n"
    "            fontscale 0.75 linewidth 1.2 dashlength 1.2\n"
    "    }\n"
    "    set output name . '.' . format\n"
    "    reset\n\n";

enum {
    NOT_STARTED = 127, /* as shells have it */
};

/* Runs a script within its folder, with no shell in between. */
static bool gnuplot_run(const char *folder, const char *script, problem *error)
{
    const pid_t child = fork();
    if (child == 0) {
        /* Without the user's start-up file or locale, so that a figure looks the same everywhere.
         */
        if (chdir(folder) == 0 && setenv("LC_ALL", "C.UTF-8", 1) == 0)
            execlp("gnuplot", "gnuplot", "--default-settings", script, (char *)NULL);
        _exit(NOT_STARTED);
    }

    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0)
        return FAILED(error, "cannot run gnuplot: %s", strerror(errno));
    if (WIFEXITED(status) && WEXITSTATUS(status) == NOT_STARTED)
        return FAILED(error, "gnuplot was not found; install it (on Debian and Ubuntu, the package "
                             "gnuplot-nox) and plot again");
    return status == 0 ||
           FAILED(error,
                  "gnuplot failed on %s in %s; it must be version 5 or 6, with the cairo terminals",
                  script, folder);
}

void figure_open(figure *out, const char *name, figure_format format)
{
    /* Type keeps its size in a narrow column, and grows only with a slide or a poster. */
    const double type_pt = format.width < 4.5 ? 8 : fmax(9, round(1.2 * format.width));
    *out = (figure){.name = name,
                    .notes = "",
                    .conditions = "",
                    .format = format,
                    .type_pt = type_pt,
                    .line = LINE_HEIGHT * type_pt / POINTS_PER_INCH,
                    .columns = (size_t)(format.width * POINTS_PER_INCH / DIGIT_WIDTH / type_pt)};
    memory_text_begin(&out->script);
    memory_text_begin(&out->data);
    /* An error bar blanks out a disc around its point, and gnuplot takes a size of 0 for 1. */
    figure_print(out, "unset key\nset border 3\nset tics out nomirror scale 0.5, 0\n"
                      "set xtics offset 0, 0.3; set ytics offset 0.4, 0; set xlabel offset 0, 0.7\n"
                      "set errorbars 0.7\nset pointintervalbox 0.001\n"
                      "set grid ytics linetype 1 linecolor rgb '#E4E4E4'\n");
}

static char *finished(memory_text *self)
{
    if (self->stream)
        memory_text_end(self);
    self->stream = NULL;
    return self->text;
}

void figure_free(figure *self)
{
    free(finished(&self->script));
    free(finished(&self->data));
    arena_free(&self->memory);
}

void figure_print(figure *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(self->script.stream, format, arguments);
    va_end(arguments);
}

void figure_note(figure *self, const char *format, ...)
{
    memory_text notes;
    FILE *out = memory_text_begin(&notes);
    va_list arguments;
    va_start(arguments, format);
    fputs(self->notes, out);
    vfprintf(out, format, arguments);
    fputc(' ', out);
    va_end(arguments);
    self->notes = arena_keep(&self->memory, memory_text_end(&notes));
}

static const char *wrapped(figure *self, const char *text, double length, double type_pt)
{
    return label_wrap(&self->memory, text,
                      (size_t)fmax(4, length * POINTS_PER_INCH / (PROSE_WIDTH * type_pt)));
}

double figure_text_height(figure *self, const char *text, double length)
{
    return self->line * (double)label_lines(wrapped(self, text, length, self->type_pt));
}

double figure_label(figure *self, const char *which, const char *text, double length)
{
    const char *lines = wrapped(self, text, length, self->type_pt);
    figure_print(self, "set %s %s", which, label_quote(&self->memory, lines, false));
    /* Gnuplot 6 sets the second line of an upright name too close to the ticks. */
    figure_print(self,
                 strcmp(which, "ylabel") == 0 && label_lines(lines) > 1 ? " offset -1, 0\n" : "\n");
    return self->line * (double)label_lines(lines);
}

double figure_frame_height(const figure *self, size_t panels)
{
    return fmax(7.5 * self->line, fmax(1.75, 0.5 * self->format.width) / (double)panels);
}

static const char *caption_of(figure *self)
{
    return ARENA_FORMAT(&self->memory, "%s%s", self->notes, self->conditions);
}

/* A label for each line, as the terminals would space the lines of one label differently. */
static double write_caption(figure *self)
{
    arena *owner = &self->memory;
    const double type_pt = round(0.8 * self->type_pt + 0.2);
    const double line = 1.25 * type_pt / POINTS_PER_INCH;
    const char *text = wrapped(self, label_shorten(owner, caption_of(self), CAPTION_LENGTH_MAX),
                               self->format.width - 0.15, type_pt);
    const size_t lines = label_lines(text);
    figure_print(self, "\n# The caption.\n");
    char *rest = ARENA_FORMAT(owner, "%s", text);
    for (size_t below = lines; below > 0; below--)
        figure_print(self,
                     "set label %s \\\n    at screen 0.08 / width, screen %.3f / height "
                     "font face(%.0f) textcolor rgb '#555555'\n",
                     label_quote(owner, strsep(&rest, "\n"), false), line * (double)below, type_pt);
    figure_print(self, "\n");
    return line * ((double)lines + 1);
}

void figure_divide(figure *self, size_t panels, double panel_height, double foot)
{
    const double caption = self->format.bare ? 0 : write_caption(self);
    double title = 0;
    if (self->format.bare)
        figure_print(self, "set multiplot\n");
    else
        title = figure_label(self, "multiplot title", self->title, 0.92 * self->format.width) +
                0.4 * self->line;
    self->panels = panels;
    self->panel_height = panel_height + (self->has_headings ? self->line : 0);
    self->foot = foot;
    self->bottom = caption + self->below;
    self->height = self->bottom + foot + self->panel_height * (double)panels + title;
}

static void place(figure *self, double left, double bottom, double width, double height)
{
    figure_print(self, "\nset origin %.3g, %.4f; set size noratio %.3g, %.4f\n",
                 left / self->format.width, bottom / self->height, width / self->format.width,
                 height / self->height);
}

void figure_side_panel(figure *self)
{
    const double width = self->format.width;
    if (self->beside > 0)
        place(self, width - self->beside, self->bottom, self->beside,
              self->foot + self->panel_height * (double)self->panels - self->line / 2);
    else
        place(self, 0, self->bottom - self->below, width, self->below);
}

void figure_panel(figure *self, size_t index, const char *heading)
{
    const double lower = (double)(self->panels - 1 - index) * self->panel_height;
    place(self, 0, self->bottom + (lower > 0 ? self->foot + lower : 0),
          self->format.width - self->beside, self->panel_height + (lower > 0 ? 0 : self->foot));
    if (index == 1)
        figure_print(self, "unset label\n");
    if (self->has_headings)
        figure_print(self, "set tmargin 2; set title %s offset 0, -0.7\n",
                     label_quote(&self->memory,
                                 label_shorten(&self->memory, heading, self->columns * 2 / 3),
                                 false));
}

static const char *script_of(figure *self)
{
    memory_text script;
    FILE *out = memory_text_begin(&script);
    fprintf(
        out,
        PLOTTED_SCRIPT_MARK PLOTTED_CAPTION_MARK
        "# Run gnuplot on it in this folder to redraw the figure. To restyle that, edit a copy\n"
        "# and give it another name here.\n"
        "name = '%s'\ndata = '%s.dat'\n"
        "width = %.2f # inches\nheight = %.2f\ntype = %.0f # points\n\n%s",
        self->name, self->name, self->name, self->format.width, self->height, self->type_pt,
        formats);
    for (char *rest = finished(&self->script); *rest;) {
        const int length = (int)strcspn(rest, "\n");
        fprintf(out, "%s%.*s\n", length > 0 ? "    " : "", length, rest);
        rest += length + (rest[length] != '\0');
    }
    fputs("    unset multiplot\n    unset output\n}\n", out);
    return arena_keep(&self->memory, memory_text_end(&script));
}

static bool write_file(figure *self, const char *folder, const char *ending, const char *text,
                       problem *error)
{
    output_file file;
    if (!output_open(&file, folder, ARENA_FORMAT(&self->memory, "%s%s", self->name, ending), error))
        return false;
    fputs(text, file.stream);
    return output_commit(&file, error);
}

/* The script goes first, since it vouches for the other files. No picture outlives its data, or
 * stays if gnuplot gave up halfway through it. */
bool figure_save(figure *self, const char *folder, problem *error)
{
    const char *caption = ARENA_FORMAT(&self->memory, "%s. %s\n", self->title, caption_of(self));
    if (!plotted_check_figure(folder, self->name, error) ||
        !write_file(self, folder, ".gp", script_of(self), error) ||
        !plotted_remove_pictures(folder, self->name, error) ||
        !write_file(self, folder, ".dat", finished(&self->data), error) ||
        !write_file(self, folder, PLOTTED_CAPTION_ENDING, caption, error))
        return false;
    if (gnuplot_run(folder, ARENA_FORMAT(&self->memory, "%s.gp", self->name), error))
        return true;
    problem later;
    plotted_remove_pictures(folder, self->name, &later);
    return false;
}
