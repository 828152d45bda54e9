//! `tileglobe towns`: the built-in table, as something to try a tally on.

use std::io;

use anyhow::Result;
use clap::Args;

use crate::places;

/// Print the built-in towns as CSV, without districts of cities (GeoNames, CC BY 4.0)
#[derive(Args)]
#[command(after_help = "Example:
  tileglobe towns | tileglobe tally --zoom 6 --value population --top 5")]
pub struct Towns {}

impl Towns {
    pub fn run(self) -> Result<()> {
        let mut table = csv::Writer::from_writer(Vec::new());
        table.write_record(["name", "country", "lat", "lon", "population"])?;
        for town in places::towns() {
            let [lat_deg, lon_deg] = [town.position.lat_deg(), town.position.lon_deg()];
            // The table has 0 where the number is not known.
            let people =
                if town.population > 0 { town.population.to_string() } else { String::new() };
            let numbers = [format!("{lat_deg:.4}"), format!("{lon_deg:.4}"), people];
            let words = [town.name, town.country_code];
            table.write_record(words.into_iter().chain(numbers.iter().map(String::as_str)))?;
        }
        Ok(io::Write::write_all(&mut io::stdout(), &table.into_inner()?)?)
    }
}
