//! The machines that a shop keeps by name.

use super::document::Shop;
use crate::formats::gcode::Machine;
use crate::model::{Error, limits, quoted};

/// Without regard to case.
fn is_named(machine: &Machine, name: &str) -> bool {
    machine.name.as_ref().is_some_and(|own| own.trim().to_lowercase() == name.trim().to_lowercase())
}

impl Shop {
    /// By its name, without regard to case.
    pub fn machine(&self, name: &str) -> Result<&Machine, Error> {
        self.position_of_machine(name).map(|position| &self.machines[position])
    }

    fn position_of_machine(&self, name: &str) -> Result<usize, Error> {
        self.machines.iter().position(|machine| is_named(machine, name)).ok_or_else(|| {
            let names: Vec<_> =
                self.machines.iter().flat_map(|machine| &machine.name).map(|name| quoted(name)).collect();
            let remedy =
                if names.is_empty() { "Add it first.".into() } else { format!("Choose {}.", names.join(" or ")) };
            Error::new(format!("the shop has no machine {}.", quoted(name)), remedy)
        })
    }

    /// Gives the one whose place it takes.
    pub(super) fn set_machine(&mut self, machine: Machine) -> Option<Machine> {
        let Ok(position) = self.position_of_machine(machine.name.as_deref().unwrap_or_default()) else {
            self.machines.push(machine);
            return None;
        };
        Some(std::mem::replace(&mut self.machines[position], machine))
    }

    pub(super) fn take_machine(&mut self, name: &str) -> Result<Machine, Error> {
        self.position_of_machine(name).map(|position| self.machines.remove(position))
    }

    pub(super) fn validate_machines(&self) -> Result<(), Error> {
        limits::require(self.machines.len(), limits::MACHINES, "machines", "Remove some.")?;
        for (index, machine) in self.machines.iter().enumerate() {
            let (place, name) = (format!("machines[{index}]"), machine.name.as_deref().unwrap_or_default());
            machine.validate().map_err(|error| error.within(&place))?;
            if name.trim().is_empty() || self.machines[..index].iter().any(|earlier| is_named(earlier, name)) {
                let cause = format!("the name {} is empty or a duplicate.", quoted(name));
                return Err(Error::new(cause, "Give each machine its own.").at(place + ".name"));
            }
        }
        Ok(())
    }
}
