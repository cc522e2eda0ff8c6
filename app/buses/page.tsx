import { redirect } from 'next/navigation';
import { RUN_RECORDS_BUS } from '@/lib/vocabulary';

export default function BusesPage(): never {
  redirect(`/buses/${RUN_RECORDS_BUS}`);
}
