//! `set-option` and `get-option`.

use super::Reply;

#[derive(Debug)]
pub(super) struct Options {
    pub(super) print_success: bool,
    /// Only remembered: a model is always at hand, since it is checked.
    produce_models: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options { print_success: false, produce_models: true }
    }
}

impl Options {
    fn flag(&mut self, keyword: &str) -> Option<&mut bool> {
        match keyword {
            ":print-success" => Some(&mut self.print_success),
            ":produce-models" => Some(&mut self.produce_models),
            _ => None,
        }
    }

    pub(super) fn set(&mut self, keyword: &str, value: &str) -> Reply {
        match (self.flag(keyword), value.parse()) {
            (Some(flag), Ok(truth)) => *flag = truth,
            (Some(_), Err(_)) => return Reply::Error(format!("{keyword} takes true or false")),
            // These ask for what is so anyway: there are no diagnostics, and nothing is random.
            (None, _) => match (keyword, value) {
                (":diagnostic-output-channel", "\"stdout\"" | "\"stderr\"")
                | (":regular-output-channel", "\"stdout\"")
                | (":random-seed" | ":verbosity", _) => {}
                _ => return Reply::Unsupported,
            },
        }
        Reply::Success
    }

    pub(super) fn get(&mut self, keyword: &str) -> Reply {
        self.flag(keyword).map_or(Reply::Unsupported, |flag| Reply::Text(flag.to_string()))
    }
}
