//! The man page. It is one page, with a section for each command, so that it is one file to install.

use super::args::Cli;
use clap::CommandFactory;
use clap_mangen::Man;
use std::io::{self, Write};

pub fn write(out: &mut impl Write) -> io::Result<()> {
    let program = Cli::command().disable_help_subcommand(true);
    let page = Man::new(program.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    writeln!(
        out,
        ".SH SYNOPSIS\n.B curvescope\n[COMMAND] [FIGURE] [OPTIONS]"
    )?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    for command in program.get_subcommands() {
        writeln!(
            out,
            ".SH \"CURVESCOPE {}\"",
            command.get_name().to_uppercase()
        )?;
        // What the viewer takes too has been described above. A name alone does not tell, since `--engine` has two meanings.
        let is_shared = |own: &clap::Arg| {
            program
                .get_arguments()
                .any(|arg| arg.get_help() == own.get_help())
        };
        let own_options = command.clone().disable_help_flag(true).mut_args(|arg| {
            let is_hidden = is_shared(&arg) || arg.is_hide_set();
            arg.hide(is_hidden)
        });
        let mut section = Vec::new();
        let page = Man::new(own_options);
        page.render_description_section(&mut section)?;
        page.render_options_section(&mut section)?;
        for line in String::from_utf8_lossy(&section)
            .lines()
            .filter(|line| !line.starts_with(".SH"))
        {
            writeln!(out, "{line}")?;
        }
    }
    page.render_extra_section(out)
}
